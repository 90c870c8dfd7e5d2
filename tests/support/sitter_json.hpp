/// tree-sitter's grammar.json, written with the functions of its grammar.js.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"

namespace gramprobe::testing::js {

using Json = std::string;

/// The text must be escaped for JSON.
inline Json str(const std::string& text) {
  return fmt::format(R"({{"type": "STRING", "value": "{}"}})", text);
}
inline Json regex(const std::string& text) {
  return fmt::format(R"({{"type": "PATTERN", "value": "{}"}})", text);
}
inline Json sym(const std::string& name) {
  return fmt::format(R"({{"type": "SYMBOL", "name": "{}"}})", name);
}
inline Json seq(const std::vector<Json>& items) {
  return fmt::format(R"({{"type": "SEQ", "members": [{}]}})", joined(items, ", "));
}
inline Json choice(const std::vector<Json>& items) {
  return fmt::format(R"({{"type": "CHOICE", "members": [{}]}})", joined(items, ", "));
}
inline Json opt(const Json& item) {
  return choice({item, R"({"type": "BLANK"})"});
}

/// `REPEAT`, `TOKEN`, `PREC_LEFT` and the like.
inline Json wrap(const std::string& type, const Json& item, const Json& value = "0") {
  return fmt::format(R"({{"type": "{}", "value": {}, "content": {}}})", type, value, item);
}

/// One rule a line, from line 2. `more` has further members, each with a comma after it.
inline Json grammar(const std::vector<std::pair<std::string, Json>>& rules, const std::string& more = "",
                    const std::vector<Json>& extras = {regex(R"(\\s)")}) {
  std::vector<std::string> lines;
  lines.reserve(rules.size());
  for (const auto& [name, body] : rules) {
    lines.push_back(fmt::format("\n\"{}\": {}", name, body));
  }
  return fmt::format(R"({{"name": "test", {} "extras": [{}], "rules": {{{}}}}})", more, joined(extras, ", "),
                     joined(lines, ","));
}

}  // namespace gramprobe::testing::js
