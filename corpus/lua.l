/* The tokens of lua.y. */

%option nodefault noinput nounput noyywrap

%{
#include "lua.tab.h"
%}

digit       [0-9]
hex         [[:xdigit:]]
decimal     ({digit}+(\.{digit}*)?|\.{digit}+)([eE][+-]?{digit}+)?
escape      \\([abfnrtvz\\"'\n]|x{hex}{2}|{digit}|u\{{hex}+\})
bracketed   "[["(\]?[^\]])*"]]"
remark      ([^[\n].*|\[([^[\n].*)?)?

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
0[xX]{hex}+                    return NUMBER;
\"([^"\\\n]|{escape})*\"       |
'([^'\\\n]|{escape})*'         |
{bracketed}                    return STRING;

[ \t\r\n]+                     |
"--"{bracketed}                |
"--"{remark}                   ;

.                              return YYUNDEF;
