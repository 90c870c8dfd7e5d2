/* The tokens of lua.y. */

%option nodefault noinput nounput noyywrap

%{
#include "lua.tab.h"
%}

digit       [0-9]
hex         [[:xdigit:]]
decimal     ({digit}+(\.{digit}*)?|\.{digit}+)([eE][+-]?{digit}+)?
hexadecimal 0[xX]({hex}+(\.{hex}*)?|\.{hex}+)([pP][+-]?{digit}+)?
newline     \n\r?|\r\n?
byte        [01]{digit}{2}|2[0-4]{digit}|25[0-5]
point       0*({hex}{1,7}|[0-7]{hex}{7})
escape      \\([abfnrtv\\"']|{newline}|z[[:space:]]*|x{hex}{2}|{byte}|u\{{point}\})
short       \\{digit}{1,2}
in_double   {short}*{escape}|[^"\\\n\r]|{short}+[^"\\\n\r0-9]
in_single   {short}*{escape}|[^'\\\n\r]|{short}+[^'\\\n\r0-9]
bracketed   "[["(\]?[^\]])*"]]"|"[=["([^\]]|\]+=?[^=\]]|\]+"==")*\]+"=]"
remark      ([^[\n\r][^\n\r]*|\[=*([^[=\n\r][^\n\r]*)?)?

%%

"and"                          return AND;
"break"                        return BREAK;
"do"                           return DO;
"else"                         return ELSE;
"elseif"                       return ELSEIF;
"end"                          return END;
"false"                        return FALSE_WORD;
"for"                          return FOR;
"function"                     return FUNCTION;
"goto"                         return GOTO;
"if"                           return IF;
"in"                           return IN;
"local"                        return LOCAL;
"nil"                          return NIL;
"not"                          return NOT;
"or"                           return OR;
"repeat"                       return REPEAT;
"return"                       return RETURN;
"then"                         return THEN;
"true"                         return TRUE_WORD;
"until"                        return UNTIL;
"while"                        return WHILE;

"=="                           return EQUAL;
"~="                           return UNEQUAL;
"<="                           return AT_MOST;
">="                           return AT_LEAST;
"<<"                           return SHIFT_LEFT;
">>"                           return SHIFT_RIGHT;
"//"                           return FLOOR_DIVIDE;
".."                           return CONCATENATE;
"..."                          return ELLIPSIS;
"::"                           return LABEL_MARK;
[][(){}<>+*/%^#&~|=;:,.-]      return yytext[0];

[[:alpha:]_][[:alnum:]_]*      return NAME;
{decimal}                      |
{hexadecimal}                  return NUMBER;
\"{in_double}*{short}*\"       |
'{in_single}*{short}*'         |
{bracketed}                    return STRING;

[[:space:]]+                   |
"--"{bracketed}                |
"--"{remark}                   ;

    /* Lua reads `1do` as one bad number, and a long bracket as the start of a string even with no end. */
{decimal}[[:alpha:]_.]         |
{hexadecimal}[[:alpha:]_.]     |
("--")?\[=*\[                  |
.                              return YYUNDEF;
