/// A group of conflicts as a finding. No word of it names a state.
#pragma once

#include <span>
#include <string>

#include "gramprobe/lr_conflicts/conflict.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe::lr_conflicts {

[[nodiscard]] Diagnostic describe_conflicts(const Language& language, const LrTable& table,
                                            const LrConflictGroup& group, Severity severity);

/// "`e -> e '+' e` and `e -> '-' e`", with `{…}` for an action in mid-rule.
[[nodiscard]] std::string listed_alternatives(const Grammar& grammar,
                                              std::span<const Production> productions);

/// "2 shift/reduce conflicts", or "2 shift/reduce and 1 reduce/reduce conflicts".
[[nodiscard]] std::string counted_conflicts(std::size_t shift_reduce, std::size_t reduce_reduce);

}  // namespace gramprobe::lr_conflicts
