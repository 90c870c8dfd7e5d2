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

}  // namespace gramprobe::diff
