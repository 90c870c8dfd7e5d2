// expat, without namespaces.

#include <iostream>

#include <expat.h>

#include "../parsers/parser.hpp"

bool parse(std::string_view text) {
  XML_Parser parser = XML_ParserCreate("UTF-8");
  const bool is_accepted = XML_Parse(parser, text.data(), static_cast<int>(text.size()), 1) == XML_STATUS_OK;
  if (!is_accepted) {
    std::cout << XML_ErrorString(XML_GetErrorCode(parser));
  }
  XML_ParserFree(parser);
  return is_accepted;
}
