%%
" "      ;
[0-9]+   return NUMBER;
"print"  return PRINT;
"+"      return '+';
"<"      return '<';
