/// The classes of characters that patterns and C code call by a name: `[:alpha:]`, `isalpha`, `\w`.
#pragma once

#include <optional>
#include <string_view>

#include "gramprobe/base/char_set.hpp"

namespace gramprobe {

/// `alpha`, `punct` and the other ten, as in the C locale.
[[nodiscard]] std::optional<CharSet> posix_class(std::string_view name);

/// The letter of `\d`, `\w` or `\s`, in ASCII. A capital gives the complement.
[[nodiscard]] std::optional<CharSet> shorthand_class(char32_t letter);

/// The same in all of Unicode, as in Python.
[[nodiscard]] std::optional<CharSet> unicode_shorthand(char32_t letter);

}  // namespace gramprobe
