/// Whether a grammar is right- or left-linear, which makes its language regular.
///
/// In a right-linear grammar a nonterminal stands only last in a production, as in `A -> a b B`; in a
/// left-linear one, only first. A set such as `[a-z]` counts as a terminal, and useless productions do not
/// count. Time: O(|G|).
#pragma once

#include <cstdint>
#include <string_view>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

enum class Linearity : std::uint8_t { Neither, Right, Left, Both };

[[nodiscard]] Linearity linearity_of(const Sets& sets);

/// To follow "the grammar is": "right-linear".
[[nodiscard]] std::string_view name_of(Linearity linearity);

}  // namespace gramprobe
