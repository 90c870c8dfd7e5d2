/// Sentences that only one of two JavaCC parsers accepts, although the rules of the other derive them.
///
/// Taking out a `LOOKAHEAD(2)` changes no sentence of the rules, and can still lose input. The candidates are
/// those that each parser is seen to lose (decisions/lookahead_study.hpp), which the other is then run on.
#pragma once

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// Adds them to `comparison`, and takes back the proofs that they refute. Unless the parsers are the same,
/// returns the assumption that there are no others.
[[nodiscard]] Assumptions add_lookahead_changes(const GrammarPair& pair, const Effort& effort,
                                                Comparison& comparison);

}  // namespace gramprobe::diff
