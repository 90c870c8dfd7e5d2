// cJSON, told to read the whole text.

#include <string>

#include <cjson/cJSON.h>

#include "../parsers/parser.hpp"

bool parse(std::string_view text) {
  const std::string ended(text);
  cJSON* const value = cJSON_ParseWithLengthOpts(ended.c_str(), ended.size() + 1, nullptr, 1);
  cJSON_Delete(value);
  return value != nullptr;
}
