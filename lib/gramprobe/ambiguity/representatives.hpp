/// Tokens that a search for ambiguity may leave out, since another, their *representative*, will do.
///
/// In `E -> E + E | E - E | - E`, each production with `+` is also there with `-` in its place. So writing
/// `-` for `+` in a sentence with two trees gives another of the same length. The two trees could only become
/// one if they differed in duplicate alternatives, so tokens of those are always kept. Time: O(|G| log |G|)
/// for usual grammars, and bounded for all.
#pragma once

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

/// A token that is needed represents itself, and every representative is needed.
using Representatives = IdVector<Terminal, Terminal>;

[[nodiscard]] Representatives find_representatives(const Sets& sets);

}  // namespace gramprobe::ambiguity
