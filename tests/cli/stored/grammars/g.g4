grammar g;
options { caseInsensitive = true; }
tokens { T }
@header { import "}"; }
s [int a] returns [int b] : x+=e (';' | EOF) ~(A | T) .*? EOF # One ;
e : <assoc=right> e '^' e | '-' e | {p()}? A { "}" } ;
A : [a-z\p{Nd}\u{1F600}]+ ('0'..'9')? ;
C : '/*' (C | .)*? '*/' -> channel(HIDDEN) ;
fragment F : ~[\r\n] ;
W : ' ' -> skip ;
