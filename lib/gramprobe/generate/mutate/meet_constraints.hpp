/// Changing a valid input until it meets the constraints of its overlay.
///
/// There is no solver. Each round cures all breaches at once: a wrong name becomes one that is in scope, a
/// repeated one is drawn again, and a phrase that may not stand there is grown again. At first a new phrase
/// has the length of the old; in later rounds it may be shorter, and more of the tree around it goes.
#pragma once

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

enum class MayChange : bool { Lexemes, Tree };

/// False if a fixed number of rounds was not enough. The input is then still a sentence.
[[nodiscard]] bool meet_constraints(const Generator& generator, MayChange may_change, Random& random,
                                    TestInput& input);

}  // namespace gramprobe
