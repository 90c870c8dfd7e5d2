/// The tree that ANTLR builds: at each decision, the first alternative with which the whole input can be
/// parsed.
///
/// ANTLR finds that alternative by looking ahead, which can take quadratic time. This finds the same one by a
/// depth-first search in the order of trying. Each call of a nonterminal at one position is searched once,
/// and keeps the places where it can end, in the order found, each with the first tree that gets there. It
/// pauses at each end, and goes on only if a caller has failed with all that it has so far. A call that
/// stands last in its production is a jump, so a loop is one call and not one for each round.
///
/// Time: linear if a wrong choice soon shows, however ambiguous the grammar; cubic at worst. Nothing
/// recurses.
#pragma once

#include <optional>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/parse/antlr/rewrite.hpp"

namespace gramprobe {

/// A derivation in `rewrite.grammar()`. Nothing if there is none, if the budget or the memory runs out, or if
/// the search meets left recursion that ANTLR would refuse.
[[nodiscard]] std::optional<Derivation> first_tree(const AntlrRewrite& rewrite, Nonterminal start,
                                                   Tokens tokens, Budget& budget);

}  // namespace gramprobe
