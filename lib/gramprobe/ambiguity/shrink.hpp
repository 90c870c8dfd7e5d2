/// Making a pair of trees small, so that what is left is the cause.
#pragma once

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe::ambiguity {

/// The smallest two different subtrees with one root and one span, with every subtree that they have in
/// common made as short as it can be. Time: O(n log n).
[[nodiscard]] TreePair core_of(const Sets& sets, const TreePair& trees);

/// Also cuts parts out of either tree for as long as the rest has a second one. The cause may change on the
/// way.
[[nodiscard]] TreePair shrink_pair(const Sets& sets, const EarleyParser& parser, const TreePair& trees,
                                   Budget& budget);

}  // namespace gramprobe::ambiguity
