/// What a comparison takes on trust, and the proofs that must be withheld for it.
///
/// Proofs are about the grammars as they were read. Code that was not followed, such as a predicate or a
/// scanner's action, does no harm to one if it is the same on both sides. If it has changed, anything may
/// have.
#pragma once

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// Takes such proofs out of `comparison`, and returns the assumptions on which the rest of it stands.
[[nodiscard]] Assumptions settle_trust(const GrammarPair& pair, Comparison& comparison);

/// Where a start rule was guessed, a change can move the guess, and like would not be compared with like.
[[nodiscard]] Both<Language> with_common_start(const Language& before, const Language& after);

}  // namespace gramprobe::diff
