/// Ranges of letters or digits in textbook notation: `0 | 1 | ... | 9`, `a..z` and `A-Z`.
#pragma once

#include "gramprobe/read/textbook/guesses.hpp"

namespace gramprobe {

/// Makes each character of a range an alternative, and tells the user.
void fill_in_ranges(DraftRule& rule, const Conventions& conventions, Guesses& guesses);

}  // namespace gramprobe
