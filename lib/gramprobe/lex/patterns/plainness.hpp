/// Which characters make an example easy to read and to paste: `a` before `1` before `+` before a tab.
#pragma once

#include <cstdint>

#include "gramprobe/base/char_set.hpp"

namespace gramprobe {

/// The cost of a character in an example. All printable ASCII costs about the same, so that shorter text
/// wins; one control character costs more than several letters.
[[nodiscard]] std::uint32_t oddness_of(char32_t character);

/// A member of low oddness. The set must not be empty.
[[nodiscard]] char32_t plainest_in(const CharSet& characters);

}  // namespace gramprobe
