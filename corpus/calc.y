/* A calculator. The rule for expressions is ambiguous, and the precedence declarations settle every conflict.
   The scanner is calc.l. */

%code {
int yylex(void);
void yyerror(const char *message);
}

%token NUMBER NAME
%token LET "let" EQUALS "=="

%nonassoc "==" '<' '>'
%left '+' '-'
%left '*' '/' '%'
%precedence NEGATION
%right '^'

%%

program
  : statement
  | program ';' statement
  ;

statement
  : expression
  | "let" NAME '=' expression
  ;

expression
  : NUMBER
  | NAME
  | NAME '(' ')'
  | NAME '(' arguments ')'
  | '(' expression ')'
  | '-' expression %prec NEGATION
  | expression '^' expression
  | expression '*' expression
  | expression '/' expression
  | expression '%' expression
  | expression '+' expression
  | expression '-' expression
  | expression '<' expression
  | expression '>' expression
  | expression "==" expression
  ;

arguments
  : expression
  | arguments ',' expression
  ;
