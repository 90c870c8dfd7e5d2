/// Sentences that the old parser accepted and Bison's new one rejects, although the new rules derive them.
///
/// An action put into the middle of a rule changes no sentence of the rules, and can still bring a conflict
/// that Bison settles against some. The candidates come from each conflict of the new table, and from the
/// changes. A GLR parser loses nothing at a conflict, but stops at two readings that no `%dprec` or `%merge`
/// decides between; its candidates come from the search for ambiguities, and from the changes.
#pragma once

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// Adds them to `comparison`, and takes back the proof that they refute. If a conflict could have lost one
/// and none was found, returns that as an assumption.
[[nodiscard]] Assumptions add_parser_losses(const GrammarPair& pair, const Effort& effort,
                                            Comparison& comparison);

}  // namespace gramprobe::diff
