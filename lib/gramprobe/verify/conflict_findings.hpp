/// Conflicts as findings, in terms of the user's own rules, `?`, `*` and `|`.
#pragma once

#include "gramprobe/read/language.hpp"
#include "gramprobe/verify/conflicts.hpp"

namespace gramprobe {

/// One `ll1-conflict` for each group. The Earley parser has confirmed each sentence in them.
[[nodiscard]] Diagnostics conflict_findings(const Language& language, const Sets& sets,
                                            std::span<const ConflictGroup> groups);

}  // namespace gramprobe
