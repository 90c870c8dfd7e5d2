/// Grammars and sentences written inline in a test.
#pragma once

#include <string_view>

#include "gramprobe/read/language.hpp"

namespace gramprobe::testing {

/// In any notation that can be detected. Throws `InputError`.
[[nodiscard]] Language language_of(std::string_view text);
[[nodiscard]] Grammar grammar_of(std::string_view text);

/// Terminals between spaces, each by its name or its text. Throws `std::invalid_argument` on an unknown one.
[[nodiscard]] Sentence sentence_of(const Grammar& grammar, std::string_view words);

}  // namespace gramprobe::testing
