/* The tokens of calc.y. */

%option nodefault noinput nounput noyywrap

%{
#include "calc.tab.h"
%}

digits    [0-9]+

%%

"let"                      return LET;
"=="                       return EQUALS;
[[:alpha:]_][[:alnum:]_]*  return NAME;
{digits}(\.{digits})?      return NUMBER;
[-+*/%^<>=(),;]            return yytext[0];
[ \t\r\n]+                 |
#.*                        ;
.                          return YYUNDEF;
