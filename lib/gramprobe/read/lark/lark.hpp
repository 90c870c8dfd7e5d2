/// Lark's grammars, with their imports and templates. Aliases and the marks that shape a tree are skipped.
///
/// Time: linear in the rules and terminals as they are written out, whose size is limited.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_lark(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kLarkTraits{.name = "lark",
                                            .read = read_lark,
                                            .expects_ll1 = false,
                                            .operators = kPostfixOperators,
                                            .comments = {{{"//"}, {"#"}}},
                                            .has_code = true,
                                            .declares_tokens = true};

}  // namespace gramprobe
