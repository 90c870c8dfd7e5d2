/// What is left of a state's actions on a token when tree-sitter has applied `prec`.
///
/// Tokens have no precedence. Of the reductions, those at the highest level stay. They are then compared with
/// each item that can go on with the token: if those are all higher or all lower, that decides, and at one
/// level `prec.left` reduces and `prec.right` shifts. A repetition that meets only itself is reduced.
/// Whatever else is left is a conflict. Time: linear in the state's kernel.
#pragma once

#include <vector>

#include "gramprobe/analysis/sitter/automaton.hpp"

namespace gramprobe::sitter {

struct Actions {
  std::vector<ItemId> reductions{};
  bool shifts = false;
  bool is_conflict = false;
  bool is_settled = false;       ///< Precedence has removed an action.
  std::vector<ItemId> rivals{};  ///< Of a conflict: the items that tree-sitter names.
};

[[nodiscard]] Actions actions_on(Automaton& automaton, State state, Terminal token);

}  // namespace gramprobe::sitter
