/// A pattern as the regular expression of a `%token` line. Time: linear.
#pragma once

#include <string>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// With its slashes. The pattern holds only sequences, choices, repeats, literals and characters.
[[nodiscard]] std::string write_regex(const Expression& pattern);

}  // namespace gramprobe
