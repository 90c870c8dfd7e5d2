%token NUMBER UNUSED
%nonassoc '<'
%%
statement : sum | "print" sum ;
sum : sum '+' sum | sum '<' sum | NUMBER ;
lost : NUMBER ;
