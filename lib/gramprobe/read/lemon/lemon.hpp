/// Grammars for Lemon, SQLite's parser generator.
///
/// A class of tokens, named or written as `A|B`, becomes a rule with one alternative for each token. Code is
/// skipped. Time: linear.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_lemon(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kLemonTraits{.name = "lemon",
                                             .read = read_lemon,
                                             .expects_ll1 = false,
                                             .operators = std::nullopt,
                                             .comments = kCComments,
                                             .parser = ParserKind::Bison,
                                             .has_code = true,
                                             .declares_tokens = true,
                                             .is_read_only = true};

/// Whether the text has what only Lemon's grammars have.
[[nodiscard]] bool looks_like_lemon(const SourcePtr& source);

}  // namespace gramprobe
