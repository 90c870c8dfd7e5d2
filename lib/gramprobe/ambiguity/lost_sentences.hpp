/// Sentences of a grammar that Bison's parser rejects.
///
/// Settling a conflict takes an action from the parser. If the conflict was an ambiguity, the sentence has
/// another tree and nothing is lost; if it only needed more lookahead, valid input becomes a syntax error.
/// Random trees around the conflicts are run through the parser to tell the two apart, so finding none proves
/// nothing.
#pragma once

#include <vector>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/analysis/lr/table.hpp"

namespace gramprobe::ambiguity {

/// One, shrunk, for each production that loses sentences; shortest first.
[[nodiscard]] std::vector<LostSentence> find_lost_sentences(const Sets& sets, const LrTable& table,
                                                            const Effort& effort);

}  // namespace gramprobe::ambiguity
