/// What the tests of scanning and spelling share.
#pragma once

#include <string>
#include <string_view>

#include "gramprobe/read/language.hpp"

namespace gramprobe::testing {

/// An ANTLR grammar with these lexer rules, whose one parser rule takes any tokens.
[[nodiscard]] Language lexer_of(std::string_view rules);

/// The tokens of `text` by their rules' names, between spaces. An error is `!` and its offset.
[[nodiscard]] std::string scanned(const Language& language, std::string_view text);

[[nodiscard]] std::string repeated(std::string_view text, std::size_t count);

}  // namespace gramprobe::testing
