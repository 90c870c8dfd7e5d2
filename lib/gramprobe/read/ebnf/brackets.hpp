/// Whether `[...]` is a character class or an option. W3C's notation has only classes, but people write both.
///
/// Only the text up to the first `]` is weighed, since a class would end there. Time: constant.
#pragma once

#include <cstdint>

#include "gramprobe/read/common/survey.hpp"

namespace gramprobe {

enum class BracketContent : std::uint8_t {
  Characters,  ///< `[a-z]`, `["']` or `[aeiou]`
  Word,        ///< `[sign]`, where the file has no such name.
  Symbols,     ///< `[sign]` where it has, `[<sign>]`, `[ args ]` or `['=' value]`.
};

/// At `[`.
[[nodiscard]] BracketContent bracket_content(const Cursor& cursor, const Survey& survey);

}  // namespace gramprobe
