/// The alternatives that may be to blame for a sentence that the other grammar lacks.
///
/// After a change of notation nearly every alternative has changed, and nearly all harmlessly. A rule is
/// cleared if its counterpart derives all that it does, taking on trust that the rules inside are fine. A
/// rule without a counterpart is cleared with the rules that use it. The work has a fixed budget, and no
/// verdict rests on it.
#pragma once

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

using Culprits = IdVector<Production, bool>;

[[nodiscard]] Culprits find_culprits(const GrammarPair& pair, Version version);

}  // namespace gramprobe::diff
