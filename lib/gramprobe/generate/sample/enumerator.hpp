/// Every sentence of one length, once each, in the order of the token numbers.
///
/// It walks the tree of prefixes with an Earley chart in which each predicted nonterminal is told where it
/// must end. `LengthSets` admits only ends that can be met, so no prefix is a dead end, and however many
/// trees a sentence has, it is reached once. Time: O(|G| n³) a sentence at worst. Space: the chart of one
/// sentence.
#pragma once

#include <functional>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/generate/sample/length_sets.hpp"

namespace gramprobe {

/// Calls `visit` until it returns false. True if all sentences were visited, false if it or the budget
/// stopped the walk. `LengthSets(sets, length)` is enough for any length up to `length`. A step is one chart
/// item.
bool enumerate_sentences(const LengthSets& lengths, Nonterminal start, std::size_t length, Budget& budget,
                         const std::function<bool(Tokens)>& visit);

}  // namespace gramprobe
