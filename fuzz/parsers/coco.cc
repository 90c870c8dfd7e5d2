// `parse` for a parser that Coco/R has generated.

#include "Parser.h"
#include "parser.hpp"

bool parse(std::string_view text) {
  Scanner scanner(reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size()));
  Parser parser(&scanner);
  parser.Parse();
  return parser.errors->count == 0;
}
