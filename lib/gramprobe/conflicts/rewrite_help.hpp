/// The rewrite that removes a conflict, as the help of its finding.
///
/// The grammar is rewritten once, as `fix` would do it but with a small part of the budget. A large grammar
/// is not tried at all.
#pragma once

#include "gramprobe/base/budget.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// Each finding is about the rule that holds its place. It gets help only if that rule, and each that is
/// rewritten for its sake, is left without a conflict.
void add_rewrite_help(const Language& language, const Effort& effort, Diagnostics& findings);

}  // namespace gramprobe
