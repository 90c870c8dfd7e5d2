/// The conflicts of a table, one by one as Bison counts them, and in the groups that a user fixes together.
///
/// Bison counts a shift/reduce conflict for each state and token with both, and a reduce/reduce conflict for
/// each further reduction there. One undeclared operator thus makes dozens. Groups follow from the shape of
/// the rules alone, never from a search, so that a baseline knows them again at any effort.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "gramprobe/analysis/lr/table.hpp"

namespace gramprobe::lr_conflicts {

/// A reduction, and the action that Bison prefers to it on a token. It counts once for each state.
struct Clash {
  Production reduction{};
  Terminal token{};
  LrAction rival{};
  std::optional<Item> shifted{};  ///< Before the token, if the rival is a shift other than accepting.
  std::vector<LrState> states{};
};

/// All shift/reduce, or all reduce/reduce.
using Clashes = std::vector<Clash>;

/// The reductions, ascending, of each state and token that counts as a conflict.
using ContestedCells = std::map<std::pair<LrState, Terminal>, std::vector<Production>>;
[[nodiscard]] ContestedCells contested_cells(const LrTable& table);

/// In the order of their reductions.
[[nodiscard]] std::vector<Clashes> group_conflicts(const LrTable& table);

[[nodiscard]] std::size_t count_of(const Clashes& clashes);

/// Each ascending.
[[nodiscard]] std::vector<Terminal> tokens_of(const Clashes& clashes);
[[nodiscard]] std::vector<Production> reductions_of(const Clashes& clashes);  ///< Rivals too.

/// Whether this is the empty rule that Bison makes of an action in the middle of an alternative.
[[nodiscard]] bool is_action(const Grammar& grammar, Nonterminal symbol);

/// Whether the reduction ends with an operand, and the shifted token would take that operand from it.
[[nodiscard]] bool is_between_operators(const Grammar& grammar, const Clash& clash);

}  // namespace gramprobe::lr_conflicts
