/// Holding a table's counts against `%expect` and `%expect-rr`, as Bison does.
///
/// A count that is not declared must be 0, and one that is must be met exactly. `%expect-rr` is for GLR
/// parsers only, and is ignored elsewhere. Inside an alternative the two are a further test of that
/// alternative, and excuse nothing in the totals.
#pragma once

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe::lr_conflicts {

[[nodiscard]] LrConflictCounts expected_counts(const Language& language);

/// An error for each total that is too low, and for each alternative whose own counts are wrong. Totals that
/// are too high are left to the findings of the conflicts themselves.
[[nodiscard]] Diagnostics unmet_expectations(const Language& language, const LrTable& table);

}  // namespace gramprobe::lr_conflicts
