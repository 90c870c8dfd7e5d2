/* The tokens of json.y. */

%option nodefault noinput nounput noyywrap

%{
#include "json.tab.h"
%}

digits    [0-9]+
integer   0|[1-9][0-9]*
plain     [^"\\\x00-\x1F]
escape    \\(["\\/bfnrt]|u[[:xdigit:]]{4})

%%

"true"                                          return TRUE_WORD;
"false"                                         return FALSE_WORD;
"null"                                          return NULL_WORD;
\"({plain}|{escape})*\"                         return STRING;
-?{integer}(\.{digits})?([eE][+-]?{digits})?    return NUMBER;
[][{}:,]                                        return yytext[0];
[ \t\r\n]+                                      ;
.                                               return YYUNDEF;
