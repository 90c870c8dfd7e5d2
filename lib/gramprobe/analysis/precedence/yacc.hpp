/// The trees that are left when Bison has settled conflicts by precedence.
///
/// A tree is a sequence of shifts and reductions, and it survives if the table forbids none of them. That
/// depends on the state in which a subtree starts and on the token after it. So the variants come in two
/// steps: one for each transition of the automaton, with a mark for the tokens that may not follow; then,
/// with equal ones merged, one for each class of next tokens. The size is about that of the grammar times its
/// precedence levels.
#pragma once

#include <functional>
#include <optional>

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/analysis/precedence/refinement.hpp"
#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

/// One action of the bottom-up parser that builds a tree.
struct LrStep {
  LrState state{};
  Terminal token{};
  LrAction action{};
  std::size_t position = 0;  ///< Of the token. All markers stand at the end of the input.
  Production production{};   ///< The one that is reduced, or that the shifted token belongs to.
};

/// The first step of a start rule's tree, in the automaton's grammar, that meets `test`. Time: linear.
[[nodiscard]] std::optional<LrStep> find_lr_step(const LrAutomaton& automaton, DerivationView derivation,
                                                 const std::function<bool(const LrStep&)>& test);

[[nodiscard]] bool yacc_keeps(const LrTable& table, DerivationView derivation);

/// Of the grammar of `sets`. The table may be that of its marked grammar.
[[nodiscard]] VariantDraft yacc_variants(const Sets& sets, const LrTable& table, Budget& budget);

}  // namespace gramprobe
