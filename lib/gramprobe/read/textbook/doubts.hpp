/// Symbols of textbook notation that are terminals as a rule, but that some courses mean otherwise.
///
/// `{ x }` may be a loop, `/` a bar, `null` the empty string, and `ab` two letters. Only `/` ever has
/// evidence enough to be read so; of the others the user is told. Time: about linear.
#pragma once

#include "gramprobe/read/textbook/guesses.hpp"

namespace gramprobe {

/// Splits alternatives at a bare `/` if the other signs are quoted.
void settle_slashes(DraftRules& rules, Guesses& guesses);

/// Changes nothing. It comes last, so that a warning on the same topic goes before its notes.
void note_doubtful_terminals(const DraftRules& rules, const Conventions& conventions, Guesses& guesses);

}  // namespace gramprobe
