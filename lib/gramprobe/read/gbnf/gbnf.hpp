/// GBNF, in which llama.cpp and its like constrain what a model writes. It is at character level, from
/// `root`.
///
///     root ::= "[" (item ("," item){0,9})? "]"
///     item ::= [^,\]]+    # anything else
///
/// Time: linear.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_gbnf(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kGbnfTraits{.name = "gbnf",
                                            .read = read_gbnf,
                                            .expects_ll1 = false,
                                            .operators = kPostfixOperators,
                                            .comments = {{{"#"}}},
                                            .epsilon = "\"\"",
                                            .name_joint = "-",
                                            .has_escapes = true,
                                            .has_one_line_rules = true,
                                            .declares_tokens = true,
                                            .title = "GBNF",
                                            .written_arrow = " ::="};

}  // namespace gramprobe
