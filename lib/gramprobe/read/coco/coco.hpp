/// Coco/R's attributed grammars, with their scanners.
///
/// Attributes, actions, `SYNC` and `WEAK` have no bearing on the language and are skipped. A resolver makes
/// its alternative `is_guarded`. Time: linear, but for `ANY` (any.hpp).
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_coco(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kCocoTraits{.name = "coco",
                                            .read = read_coco,
                                            .expects_ll1 = true,
                                            .operators = kBracketOperators,
                                            .comments = kCComments,
                                            .has_code = true,
                                            .declares_tokens = true};

}  // namespace gramprobe
