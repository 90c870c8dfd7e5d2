/// How many tokens of lookahead tell the two actions of a conflict apart.
///
/// Both actions are followed from the conflict's state alone, with any input before it, over every string
/// that both can read. If the longest has k - 1 tokens, then k decide. Forgetting the input before only adds
/// such strings, so the answer is a proof, though fewer tokens might do. Time: exponential in k.
#pragma once

#include <cstddef>
#include <optional>

#include "gramprobe/ambiguity/lr_branches.hpp"
#include "gramprobe/lr_conflicts/groups.hpp"

namespace gramprobe::lr_conflicts {

/// Nothing if no small number was shown to be enough for all of the clashes.
[[nodiscard]] std::optional<std::size_t> deciding_tokens(const LrTable& table, ambiguity::LrOrigins& origins,
                                                         const Clashes& clashes, Budget& budget);

}  // namespace gramprobe::lr_conflicts
