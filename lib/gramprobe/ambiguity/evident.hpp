/// Ambiguities that need no search: duplicate alternatives, two ways to match nothing, and cycles.
///
/// Every sentence with two trees for some empty part is at least as long as one reported here, so the
/// searches may take each nullable symbol to have one empty tree. Time: O(|G| log |G|).
#pragma once

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

/// Reports at most `most` pairs, those of the shortest sentences.
[[nodiscard]] Findings find_evident(const Sets& sets, std::size_t most);

/// The pairs of useful productions with the same sides: each duplicate, after the first of its kind.
[[nodiscard]] std::vector<std::array<Production, 2>> duplicate_productions(const Sets& sets);

}  // namespace gramprobe::ambiguity
