/// Does a conflict matter? Valid sentences that a parser rejects because of how it settles one.
///
/// A sentence is run through a parser that sees all of it, and leaves the usual choice only where that leads
/// nowhere. Each such place is a loss, whatever other conflicts do. Tried are each conflict's own witnesses,
/// then their variations, then all sentences by length while the budget lasts.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/conflicts/cell_witness.hpp"
#include "gramprobe/conflicts/conflicts.hpp"

namespace gramprobe {

/// A valid sentence that the predictive parser does not accept.
struct Loss {
  Sentence tokens{};
  Production taken{};
  Terminal token{};  ///< On which it was taken.
};

struct Losses {
  std::vector<std::optional<Loss>> of_group{};

  /// Every sentence of up to this many tokens was tried for the groups without a loss.
  std::optional<std::size_t> searched_length{};
};

/// `witnesses` has one for each of `groups`.
[[nodiscard]] Losses find_losses(const Sets& sets, const LlTable& table,
                                 std::span<const ConflictGroup> groups,
                                 std::span<const CellWitness> witnesses,
                                 std::span<const Production> preferred, const Effort& effort);

}  // namespace gramprobe
