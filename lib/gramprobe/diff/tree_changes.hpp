/// Sentences that both grammars have, each with one tree, where the trees contradict each other.
///
/// Trees may differ harmlessly: a rule is renamed, inlined or split off. So only two things count. A phrase
/// of one tree cuts across a phrase of the other, as `a + b` does across `b * c`. Or the same tokens are a
/// phrase of one rule here and of another there, although both grammars have both rules.
#pragma once

#include <vector>

#include "gramprobe/diff/diff.hpp"
#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// One for each production that regroups, shortest first.
[[nodiscard]] std::vector<ChangedTree> find_changed_trees(const GrammarPair& pair, const Effort& effort);

}  // namespace gramprobe::diff
