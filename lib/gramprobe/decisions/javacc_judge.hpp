/// Judging the parser that JavaCC builds from a grammar.
///
/// It fails only on evidence: JavaCC refuses the grammar, or the parser rejects a sentence that is shown.
/// Where the author has written a syntactic or semantic lookahead, or a count where none can decide, the
/// loss may be meant, and is a warning. So is a conflict that was not seen to lose anything.
#pragma once

#include <optional>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/findings/parser_verdict.hpp"

namespace gramprobe {

[[nodiscard]] ParserVerdict judge_javacc_parser(const Language& language, const Effort& effort,
                                                std::optional<Nonterminal> only_rule = {});

}  // namespace gramprobe
