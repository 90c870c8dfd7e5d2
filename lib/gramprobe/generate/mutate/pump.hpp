/// Deep and long sentences from small ones, as in the pumping lemma.
///
/// Where a tree has A under A, the part between them can be repeated: `[ 1 ]` becomes `[[[ 1 ]]]`, and
/// `a , b` becomes `a , a , a , b`. That is what overflows a parser's stacks and arrays. Time: linear.
#pragma once

#include <optional>

#include "gramprobe/base/random.hpp"
#include "gramprobe/generate/sample/sample.hpp"
#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

/// Repeats one random recursion up to `rounds` times; nothing if none was hit upon. No rule comes twice in a
/// round.
[[nodiscard]] std::optional<Sample> pumped(const Grammar& grammar, const Sample& sample, std::size_t rounds,
                                           Random& random);

}  // namespace gramprobe
