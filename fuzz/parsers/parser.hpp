/// What each example parser provides, for `driver.cpp` or a libFuzzer target to call.
#pragma once

#include <string_view>

bool parse(std::string_view text);
