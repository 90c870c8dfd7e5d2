/// Tokens that a search for ambiguity may leave out, because another can stand in for them.
///
/// With `E -> E + E | E - E | - E`, every production with `+` has a twin with `-` in that place. Writing `-`
/// for `+` in a sentence with two trees gives another such sentence of the same length. The two trees could
/// only become one if they differed in duplicate alternatives, so tokens of those are always kept.
/// Time: O(|G| log |G|) for usual grammars, and bounded for all.
#pragma once

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

/// A token that is needed stands in for itself, and every stand-in is needed.
using Representatives = IdVector<Terminal, Terminal>;

[[nodiscard]] Representatives find_representatives(const Sets& sets);

}  // namespace gramprobe::ambiguity
