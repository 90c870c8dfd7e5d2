/// Advice that was tried: each edit is made to a copy of the grammar, whose table is built again.
///
/// An edit is a cure if the group's conflicts are gone and there is no new one. Precedence can also hide a
/// conflict and keep its harm, so whatever it newly settles is searched for lost input, and must show none.
/// Time: a table for each edit, within one budget.
#pragma once

#include <span>

#include "gramprobe/lr_conflicts/conflict.hpp"

namespace gramprobe::lr_conflicts {

/// Fills in `cure`. Where `lr.type ielr` is the cure, the cause becomes `MergedStates`.
void find_cures(const LrTable& table, const Effort& effort, std::span<LrConflictGroup> groups);

}  // namespace gramprobe::lr_conflicts
