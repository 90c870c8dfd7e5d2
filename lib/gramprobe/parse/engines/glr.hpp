/// Bison's GLR parser: at a conflict it takes every action, and `%dprec` and `%merge` choose among the trees.
///
/// All stacks share one graph, with a node for each state and position (Tomita). A reduction goes down it one
/// symbol at a time, and paths that meet go on as one, so ε-rules and cycles need no special care. Where a
/// rule matches the same tokens in two ways, the higher `%dprec` wins, and equal ones need the same `%merge`.
/// Bison compares the ways in the order in which it found them; here a choice counts as settled only if it is
/// in every order. Time: O(n) without conflicts, O(n³) at worst.
#pragma once

#include "gramprobe/parse/engines/shift_reduce.hpp"

namespace gramprobe {

/// Do `%dprec` or `%merge` decide between these alternatives, which may be the same one?
[[nodiscard]] bool settles(const GlrChoice& one, const GlrChoice& other);

/// As `shift_reduce_parse`, which calls this for a grammar that asks for it.
[[nodiscard]] ShiftReduceResult glr_parse(const LrTable& table, Nonterminal start, Tokens tokens, Want want,
                                          Budget& budget);

}  // namespace gramprobe
