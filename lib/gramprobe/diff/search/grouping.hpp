/// Which differences are examples of one change.
///
/// A new rule with thirty alternatives gains thirty kinds of sentence, and a construct that moves to another
/// level of precedence is lost in a dozen contexts. A reader wants to hear of each once. Time: about linear.
#pragma once

#include <span>

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// Sets `group` in sentences of `version`. Two share one if the other grammar stops in the same production,
/// if both are put down to a rule that it does not have, or to alternatives of one rule that are single
/// tokens. So do a new token and a rule that uses it, and tokens that the scanners end differently at the
/// same character.
void group_by_change(const GrammarPair& pair, Version version, std::span<Difference> differences);

}  // namespace gramprobe::diff
