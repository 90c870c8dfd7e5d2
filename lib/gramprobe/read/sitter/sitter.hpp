/// The grammar.json that `tree-sitter generate` writes from grammar.js.
///
/// Strings, patterns and `token(...)` become token rules, and the rest ordinary rules with marks
/// (grammar/sitter.hpp). Time: linear, but for one automaton for each token that may be a keyword.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_sitter(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kSitterTraits{.name = "tree-sitter",
                                              .read = read_sitter,
                                              .expects_ll1 = false,
                                              .operators = kPostfixOperators,
                                              .comments = {},
                                              .parser = ParserKind::Sitter,
                                              .declares_tokens = true,
                                              .is_read_only = true};

[[nodiscard]] bool looks_like_sitter(const SourcePtr& source);

/// After the `--lexer` files: an external token that none of them defines matches nothing, with a warning.
void leave_out_externals(Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe
