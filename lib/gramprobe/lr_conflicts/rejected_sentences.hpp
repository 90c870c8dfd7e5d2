/// Where to look for input that another version's parser accepts and this one does not.
///
/// Two grammars can derive the same sentences and still give different parsers, since each settled conflict
/// may drop some. Those are found from the conflicts, and not by comparing rules.
#pragma once

#include <vector>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/analysis/lr/table.hpp"

namespace gramprobe {

/// Sentences that the rules derive and `table` rejects, distinct and shortest first: at most one for each
/// action and token that a conflict drops, whether by default or by precedence. The root of each derivation
/// is its start rule. Independent of the seed; about a third of a second at most, at effort 1.
[[nodiscard]] std::vector<LostSentence> find_rejected_sentences(const Sets& sets, const LrTable& table,
                                                                const Effort& effort);

}  // namespace gramprobe
