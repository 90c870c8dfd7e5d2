// RapidJSON, with its usual flags.

#include <iostream>

#include <rapidjson/document.h>
#include <rapidjson/error/en.h>

#include "../parsers/parser.hpp"

bool parse(std::string_view text) {
  rapidjson::Document document;
  document.Parse(text.data(), text.size());
  if (document.HasParseError()) {
    std::cout << rapidjson::GetParseError_En(document.GetParseError());
  }
  return !document.HasParseError();
}
