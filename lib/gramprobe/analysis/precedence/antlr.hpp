/// The trees that ANTLR builds for a directly left-recursive rule.
///
/// ANTLR rewrites `e` as `e[n]`: a primary or prefix alternative, then a greedy loop over the binary and
/// suffix alternatives of level n or higher. A last operand is `e[level + 1]`, or `e[level]` for a prefix
/// operator and with `<assoc=right>`; any other operand starts afresh. So a tree is ANTLR's if no operator is
/// below the level of its call, and no call that has just ended could have taken the operator itself. No
/// sentence is lost.
#pragma once

#include <vector>

#include "gramprobe/analysis/precedence/refinement.hpp"

namespace gramprobe {

/// The alternatives that end in an operand, in rules that have an operator after an operand.
[[nodiscard]] std::vector<Production> antlr_settled_productions(const Grammar& grammar);

/// Time: linear.
[[nodiscard]] bool antlr_keeps(const Grammar& grammar, DerivationView derivation);

/// Quadratic in the operators of a rule, and cubic if loose prefix and suffix operators are among them.
[[nodiscard]] VariantDraft antlr_variants(const Grammar& grammar, Budget& budget);

}  // namespace gramprobe
