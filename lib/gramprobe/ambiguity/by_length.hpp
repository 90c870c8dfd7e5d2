/// Exhaustive search by length, rule by rule.
///
/// It lists the strings of every nonterminal and of every tail of a production, and a string that turns up
/// twice has two trees. A rule is listed only as far as its shortest context leaves room, so a sentence of 20
/// tokens whose ambiguous part has 4 costs no more than those 4. A finite language is searched to its end,
/// which is a proof. Time and space: linear in the number of strings, which is exponential in their length.
#pragma once

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/ambiguity/representatives.hpp"
#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

/// Leaves two trees for ε to `find_evident`.
[[nodiscard]] MethodPtr search_by_length(const Sets& sets, const Representatives& representatives,
                                         std::size_t memory_bytes);

}  // namespace gramprobe::ambiguity
