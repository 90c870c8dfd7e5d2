// JSON, as RFC 8259 defines it. The rules are left-factored, so the grammar is LL(1).
grammar json;

document : value EOF ;

value : object | array | STRING | NUMBER | 'true' | 'false' | 'null' ;

object : '{' (member (',' member)*)? '}' ;

member : STRING ':' value ;

array : '[' (value (',' value)*)? ']' ;

STRING : '"' (PLAIN | '\\' ["\\/bfnrt] | '\\u' HEX HEX HEX HEX)* '"' ;
NUMBER : '-'? ('0' | [1-9] DIGIT*) ('.' DIGIT+)? ([eE] [+\-]? DIGIT+)? ;
SPACE  : [ \t\r\n]+ -> skip ;

fragment PLAIN : ~["\\\u0000-\u001F] ;
fragment DIGIT : [0-9] ;
fragment HEX   : [0-9a-fA-F] ;
