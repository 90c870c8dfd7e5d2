/// Mistakes that show without a search. Time: O(|G| log |G|).
#pragma once

#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// What reading noticed, useless rules, duplicate alternatives, cycles, and faults in the tokens.
[[nodiscard]] Diagnostics lint(const Language& language, const Sets& sets);

/// Unproductive and unreachable rules, and an empty language. One finding names a root cause and the rules
/// that it takes with it.
[[nodiscard]] Diagnostics lint_useless_rules(const Language& language);

/// A finding for each start rule that has no sentence, which makes every other answer about it vacuous.
[[nodiscard]] Diagnostics lint_empty_starts(const Grammar& grammar, const ShortestYields& yields,
                                            Severity severity = Severity::Warning);

/// For a set of rules that are left-recursive together, with a loop through them. It is apart from `lint`
/// because only top-down parsers mind; `explain` reports it.
[[nodiscard]] Diagnostic left_recursion_finding(const Grammar& grammar, const Recursion& recursion);

}  // namespace gramprobe
