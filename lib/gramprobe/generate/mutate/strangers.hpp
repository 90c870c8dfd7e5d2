/// Characters that are just outside what a grammar allows.
///
/// A scanner that tests `c > 31` for `c >= 32` is caught only by the one character next to the range. Many
/// such characters are in no rule at all, so no edit of tokens would ever write them.
#pragma once

#include <string>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// Those that stand for a terminal, or are in its text.
[[nodiscard]] CharSet characters_of(const TerminalInfo& terminal);

[[nodiscard]] std::string to_utf8(std::u32string_view characters);

/// The characters just before and after each range, as far as text can hold them.
[[nodiscard]] std::u32string neighbours_of(const CharSet& characters);

/// Characters that no token or rule names: first the neighbours of all that is named, then a few that trip
/// many parsers. In a grammar with token rules, also the neighbours of each range in those.
[[nodiscard]] std::u32string foreign_characters(const Language& language);

}  // namespace gramprobe
