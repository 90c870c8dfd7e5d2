%{ #include "x.h" %}
%union { int n; }
%code requires { /* } */ }
%token <n> NUM 300 "number" END 0
%left '+' '-'
%nonassoc '<'
%precedence NEG
%expect 1
%start top
%%
top: %empty | top e[v] { puts("}"); } ';' | error '\n' END ;
e: e '+' e | e '<' e | '-' e %prec NEG | "number" <n>{ $$ = '}'; } NUM ;
%%
int main() {}
