/// The ways in which people write characters and ranges of them, whatever the notation.
///
/// Detection and the readers share these, so they agree on what is a range. The `take_` functions leave the
/// cursor where it was if they find nothing.
#pragma once

#include <optional>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {

/// `a-z`, `0-9` and the like, which nobody means as a difference or as a name with a hyphen.
[[nodiscard]] bool is_usual_range(char32_t first, char32_t last);

/// At `[`: whether this is written like `[a-z]` or `[^"]`, and not like `[sign]`.
[[nodiscard]] bool at_character_class(const Cursor& cursor);

/// `#x41` or `U+0041`. The value may lie beyond Unicode.
[[nodiscard]] std::optional<char32_t> take_character_code(Cursor& cursor);

/// `'a'-'z'` or `#x41-#x5A`, which as a difference would take nothing away. With spaces around the dash, only
/// the usual ranges count.
[[nodiscard]] std::optional<CharSet> take_dashed_range(Cursor& cursor);

/// `['a'-'z' '_']` as in OCaml, or `["a"-"z", "_"]` as in JavaCC. It must hold a range.
[[nodiscard]] std::optional<CharSet> take_quoted_class(Cursor& cursor);

}  // namespace gramprobe
