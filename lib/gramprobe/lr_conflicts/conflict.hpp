/// All that is known about one group of conflicts in an LR table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/ambiguity/move_search.hpp"
#include "gramprobe/lr_conflicts/groups.hpp"

namespace gramprobe {

/// Where several are true, the first of them is named.
enum class LrCause : std::uint8_t {
  MergedStates,   ///< The IELR(1) table has none of these conflicts.
  MidRuleAction,  ///< One side is an action in the middle of an alternative.
  Precedence,     ///< An ambiguity, with a declaration on one side that does not apply.
  Ambiguity,
  Lookahead,  ///< A few more tokens decide.
  Unknown,
};

[[nodiscard]] std::string_view name_of(LrCause cause);

struct LrConflictGroup {
  lr_conflicts::Clashes clashes{};  ///< In the terms of the table, whose grammar is the marked one.
  std::size_t shown = 0;            ///< The clash that the finding points at.

  /// One of the two is 0.
  std::size_t shift_reduce = 0;
  std::size_t reduce_reduce = 0;
  std::vector<Terminal> tokens{};  ///< Ascending.

  /// Ascending: those that are reduced, those that shift one of the tokens, and those that hold such an
  /// action.
  std::vector<Production> productions{};

  LrCause cause = LrCause::Unknown;
  std::optional<std::size_t> deciding_tokens{};  ///< So much lookahead is proved to be enough.
  ambiguity::MoveEvidence evidence{};            ///< Its `example` may hold Bison's `error`.
  std::string cure{};                            ///< It was tried on the grammar. Empty if none worked.

  [[nodiscard]] const lr_conflicts::Clash& shown_clash() const { return clashes[shown]; }
};

}  // namespace gramprobe
