/// Character sets that Unicode defines, taken from ICU.
#pragma once

#include <optional>
#include <string_view>

#include "gramprobe/base/char_set.hpp"

namespace gramprobe {

/// What `\p{name}` matches: a category (`Lu`), a script (`Greek`), a block (`InArabic`), a binary property
/// (`White_Space`) or `Property=Value`. Nothing if there is no such property.
[[nodiscard]] std::optional<CharSet> unicode_property(std::string_view name);

/// `characters` with the other case of each letter. ASCII letters pair only with each other, so the Kelvin
/// sign does not bring in `k`.
[[nodiscard]] CharSet with_both_cases(const CharSet& characters);

}  // namespace gramprobe
