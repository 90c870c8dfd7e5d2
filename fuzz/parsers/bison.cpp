// `parse` for any pair of a Bison parser and a flex scanner, compiled as C.

#include "parser.hpp"

extern "C" {
int yyparse();
void* yy_scan_bytes(const char* bytes, int size);
int yylex_destroy();
void yyerror(const char* message) {
  complain(message);
}
}

bool parse(std::string_view text) {
  yy_scan_bytes(text.data(), static_cast<int>(text.size()));
  const bool is_accepted = yyparse() == 0;
  yylex_destroy();
  return is_accepted;
}
