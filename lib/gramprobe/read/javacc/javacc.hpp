/// JavaCC's grammars, also with JJTree's node descriptors.
///
/// The rules and tokens become the usual tree. What steers the parser besides, `LOOKAHEAD` and some code,
/// becomes its `Descent`. Each `|`, `[ ]` and loop stays a decision of its own, as in JavaCC: in
/// `(a | b)*` the parser first asks whether to go on, and then which way. Time: linear.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_javacc(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kJavaccTraits{
    .name = "javacc",
    .read = read_javacc,
    .expects_ll1 = false,
    .operators = EbnfOperators{{"[", "]"}, {"(", ")*"}, Delimiters{"(", ")+"}},
    .comments = kCComments,
    .parser = ParserKind::Javacc,
    .epsilon = "{}",
    .has_code = true,
    .declares_tokens = true,
    .is_read_only = true};

}  // namespace gramprobe
