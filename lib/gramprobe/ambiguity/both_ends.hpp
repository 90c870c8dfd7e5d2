/// Matching two alternatives from both ends at once, for grammars that nest like palindromes.
///
/// A grammar is unambiguous if no production can divide a string in two ways and no two alternatives share
/// one (Brabrand, Giegerich and Møller). The first is plain where a nonterminal has only tokens after it, or
/// holds no token that can come after it. For the second, equal tokens are struck from the ends of two forms,
/// and the end with the fewest choices is expanded, until nothing is left, which is a witness, or no new
/// forms arise, which is a proof. A parser that reads from the left can do neither for `S -> a S a | b S b |
/// a | b`.
#pragma once

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

/// It ends at once on a grammar of which the first condition is not plain.
[[nodiscard]] MethodPtr match_both_ends(const Sets& sets, std::size_t memory_bytes);

}  // namespace gramprobe::ambiguity
