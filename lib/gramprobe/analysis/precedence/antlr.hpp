/// The trees that ANTLR builds for a directly left-recursive rule.
///
/// ANTLR rewrites `e` as `e[n]`: a primary or prefix alternative, then a greedy loop over the binary and
/// suffix alternatives of level n or higher. A last operand is `e[level + 1]`, or `e[level]` for a prefix
/// operator and with `<assoc=right>`; any other operand starts afresh. So a tree is ANTLR's if no operator is
/// below the level of its call, and no call that has just ended could have taken the operator itself. No
/// sentence is lost.
///
/// An operand in parentheses is no operand: `e ('*' e)` is a suffix operator, whose inner `e` starts afresh.
/// The flat grammar has no parentheses, so the reader marks such an alternative `Associativity::Unstated`.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/analysis/precedence/refinement.hpp"

namespace gramprobe {

/// The level at which an alternative calls its last operand, if it ends in one. At least 1.
[[nodiscard]] std::optional<std::uint32_t> antlr_operand_level(const Grammar& grammar, Production production);

/// The alternatives that end in an operand, in rules that have an operator after an operand.
[[nodiscard]] std::vector<Production> antlr_settled_productions(const Grammar& grammar);

/// Time: linear.
[[nodiscard]] bool antlr_keeps(const Grammar& grammar, DerivationView derivation);

/// Quadratic in the operators of a rule, and cubic if loose prefix and suffix operators are among them.
[[nodiscard]] VariantDraft antlr_variants(const Grammar& grammar, Budget& budget);

}  // namespace gramprobe
