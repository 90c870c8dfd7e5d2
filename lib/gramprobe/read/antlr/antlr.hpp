/// ANTLR 4 grammars: combined, or split into a parser and a lexer, with their imports.
///
/// The files are read one by one and joined the way ANTLR joins them: the first definition of a name wins,
/// and imports are visited depth first. Time: linear.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_antlr(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kAntlrTraits{.name = "antlr",
                                             .read = read_antlr,
                                             .expects_ll1 = false,
                                             .operators = kPostfixOperators,
                                             .comments = kCComments,
                                             .parser = ParserKind::Antlr,
                                             .has_negation = true,
                                             .has_code = true};

/// Whether the file opens with `grammar Name;`, `lexer grammar Name;` or `parser grammar Name;`.
[[nodiscard]] bool has_antlr_header(const SourcePtr& source);

}  // namespace gramprobe
