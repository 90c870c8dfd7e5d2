/* JSON, as RFC 8259 defines it: the language of json.g4, written for an LR parser. The scanner is json.l. */

%code {
int yylex(void);
void yyerror(const char *message);
}

%token STRING NUMBER
%token TRUE_WORD "true" FALSE_WORD "false" NULL_WORD "null"

%%

document : value ;

value
  : object
  | array
  | STRING
  | NUMBER
  | "true"
  | "false"
  | "null"
  ;

object
  : '{' '}'
  | '{' members '}'
  ;

members
  : member
  | members ',' member
  ;

member : STRING ':' value ;

array
  : '[' ']'
  | '[' values ']'
  ;

values
  : value
  | values ',' value
  ;
