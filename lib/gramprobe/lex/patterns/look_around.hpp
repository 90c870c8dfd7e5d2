/// Patterns that look ahead or behind, such as `not(?=\s+in\b)`.
///
/// The scanner's automaton takes look-around for ε, and so matches too much. Where it has matched, this finds
/// the lengths that really do, by carrying lists of positions through the pattern. Time: the size of the
/// pattern times the text that it reads; more where look-around inside a loop reads far.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

[[nodiscard]] bool looks_around(const Expression& pattern);

/// Ascending: where a match that starts at `begin` can end. With a lazy loop, only the place that a
/// backtracking matcher finds. `pattern` comes from `parse_regex`. The result is of no use if the budget runs
/// out.
[[nodiscard]] std::vector<std::size_t> ends_of_match(const Expression& pattern, std::string_view text,
                                                     std::size_t begin, Budget& budget);

}  // namespace gramprobe
