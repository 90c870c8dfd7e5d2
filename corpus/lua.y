/* A scripting language with nearly all the syntax of Lua 5.4. The scanner is lua.l.

   Two things are left out. A statement cannot begin with `(`, which removes Lua's one ambiguity, `a = f (g)(x)`;
   and long brackets have no levels, `[==[`. Precedence settles the only conflicts, those between operators. */

%code {
int yylex(void);
void yyerror(const char *message);
}

%token NAME NUMBER STRING
%token AND "and" BREAK "break" DO "do" ELSE "else" ELSEIF "elseif" END "end" FALSE_WORD "false" FOR "for"
%token FUNCTION "function" GOTO "goto" IF "if" IN "in" LOCAL "local" NIL "nil" NOT "not" OR "or"
%token REPEAT "repeat" RETURN "return" THEN "then" TRUE_WORD "true" UNTIL "until" WHILE "while"
%token EQUAL "==" UNEQUAL "~=" AT_MOST "<=" AT_LEAST ">=" SHIFT_LEFT "<<" SHIFT_RIGHT ">>"
%token FLOOR_DIVIDE "//" CONCATENATE ".." ELLIPSIS "..." LABEL_MARK "::"

%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'

%%

chunk : block ;

block
  : statements
  | statements "return" results terminator
  ;

statements
  : %empty
  | statements statement
  ;

results
  : %empty
  | expressions
  ;

terminator
  : %empty
  | ';'
  ;

statement
  : ';'
  | targets '=' expressions
  | call
  | "::" NAME "::"
  | "break"
  | "goto" NAME
  | "do" block "end"
  | "while" expression "do" block "end"
  | "repeat" block "until" expression
  | "if" expression "then" block otherwise "end"
  | "for" NAME '=' expression ',' expression step "do" block "end"
  | "for" names "in" expressions "do" block "end"
  | "function" function_name function_body
  | "local" "function" NAME function_body
  | "local" locals
  | "local" locals '=' expressions
  ;

otherwise
  : %empty
  | "else" block
  | "elseif" expression "then" block otherwise
  ;

step
  : %empty
  | ',' expression
  ;

names
  : NAME
  | names ',' NAME
  ;

locals
  : NAME attribute
  | locals ',' NAME attribute
  ;

attribute
  : %empty
  | '<' NAME '>'
  ;

function_name
  : dotted_name
  | dotted_name ':' NAME
  ;

dotted_name
  : NAME
  | dotted_name '.' NAME
  ;

function_body : '(' parameters ')' block "end" ;

parameters
  : %empty
  | names
  | names ',' "..."
  | "..."
  ;

/* What a statement can begin with: a name, then any number of selectors and calls. */

targets
  : target
  | targets ',' target
  ;

target
  : NAME
  | chain selector
  ;

call : chain invocation ;

chain
  : target
  | call
  ;

selector
  : '.' NAME
  | '[' expression ']'
  ;

invocation
  : arguments
  | ':' NAME arguments
  ;

arguments
  : '(' ')'
  | '(' expressions ')'
  | table
  | STRING
  ;

expressions
  : expression
  | expressions ',' expression
  ;

expression
  : "nil"
  | "false"
  | "true"
  | NUMBER
  | STRING
  | "..."
  | "function" function_body
  | table
  | operand
  | "not" expression %prec UNARY
  | '-' expression %prec UNARY
  | '#' expression %prec UNARY
  | '~' expression %prec UNARY
  | expression "or" expression
  | expression "and" expression
  | expression '<' expression
  | expression '>' expression
  | expression "<=" expression
  | expression ">=" expression
  | expression "~=" expression
  | expression "==" expression
  | expression '|' expression
  | expression '~' expression
  | expression '&' expression
  | expression "<<" expression
  | expression ">>" expression
  | expression ".." expression
  | expression '+' expression
  | expression '-' expression
  | expression '*' expression
  | expression '/' expression
  | expression "//" expression
  | expression '%' expression
  | expression '^' expression
  ;

operand
  : NAME
  | '(' expression ')'
  | operand selector
  | operand invocation
  ;

table
  : '{' '}'
  | '{' fields '}'
  | '{' fields separator '}'
  ;

fields
  : field
  | fields separator field
  ;

field
  : expression
  | NAME '=' expression
  | '[' expression ']' '=' expression
  ;

separator
  : ','
  | ';'
  ;
