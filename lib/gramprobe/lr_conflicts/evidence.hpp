/// Input that shows each group of conflicts, and what it shows: a loss, two trees, or only the way there.
#pragma once

#include <span>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/lr_conflicts/conflict.hpp"

namespace gramprobe::lr_conflicts {

/// Fills in `evidence`, `shown` and `deciding_tokens`, and the `cause` that these give.
void gather_evidence(const Sets& sets, const LrTable& table, const Effort& effort,
                     std::span<LrConflictGroup> groups);

}  // namespace gramprobe::lr_conflicts
