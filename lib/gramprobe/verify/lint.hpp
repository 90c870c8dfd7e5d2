/// Mistakes that show without a search. Time: O(|G| log |G|).
#pragma once

#include "gramprobe/analysis/sets.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// What reading noticed, useless rules, duplicate alternatives, cycles, and faults in the tokens.
[[nodiscard]] Diagnostics lint(const Language& language, const Sets& sets);

/// Unproductive and unreachable rules, and an empty language. One finding names a root cause and the rules
/// that it takes with it.
[[nodiscard]] Diagnostics lint_useless_rules(const Grammar& grammar);

/// One finding for each set of rules that are left-recursive together, with a loop through them.
/// It is apart from `lint` because only top-down parsers mind.
[[nodiscard]] Diagnostics lint_left_recursion(const Sets& sets);

}  // namespace gramprobe
