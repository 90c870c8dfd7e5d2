/// What each example parser provides, for `driver.cpp` or a libFuzzer target to call.
#pragma once

#include <cstdlib>
#include <iostream>
#include <string_view>

bool parse(std::string_view text);

/// The parsers are silent unless the environment has MESSAGES.
inline void complain(std::string_view message) {
  static const bool is_talkative = std::getenv("MESSAGES") != nullptr;
  if (is_talkative) {
    std::cerr << message << '\n';
  }
}
