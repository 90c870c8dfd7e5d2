/// Removing direct left recursion from one rule.
///
/// `A -> A x | b` becomes `A -> b A'` and `A' -> x A' | ε`. A rule that also recurs on the right, as in
/// `E -> E + E | - E | id`, would stay ambiguous that way. Its sentences are operands with operators between
/// them, so it is written as that, with a rule for each level of precedence that the user declared.
/// Time: O(n log n) in the size of the rule.
#pragma once

#include <string>

#include "gramprobe/transform/workbench.hpp"

namespace gramprobe {

/// `symbol` becomes one of `bases` followed by any number of `tails`, none of which may be nullable.
/// Returns how its trees change.
[[nodiscard]] std::string rewrite_as_loops(Workbench& bench, Nonterminal symbol, Forms bases, Forms tails);

}  // namespace gramprobe
