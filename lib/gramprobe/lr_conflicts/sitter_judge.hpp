/// Whether `tree-sitter generate` takes a grammar: `prec` or `conflicts` must cover every conflict.
#pragma once

#include <optional>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/findings/parser_verdict.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// An error for each set of rules whose conflict is not declared, and a note for a declaration that is not
/// needed. With `only_rule`, the findings are those that name it. `language` must be one for tree-sitter.
[[nodiscard]] ParserVerdict judge_sitter_parser(const Language& language, const Effort& effort,
                                                std::optional<Nonterminal> only_rule = std::nullopt);

}  // namespace gramprobe
