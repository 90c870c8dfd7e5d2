/// Judging the parser that ANTLR builds from a grammar.
///
/// ANTLR settles every ambiguity by taking the first alternative that fits, and so loses no sentence. What
/// can go wrong is that an alternative is never taken, that some input gets another tree than its author
/// meant, and that a decision is slow. There is one function for each. All end by step budgets.
#pragma once

#include <optional>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/findings/parser_verdict.hpp"

namespace gramprobe {

/// A `dead-alternative` error for each alternative that is proved dead. It holds if none is found. The
/// alternatives that `known` shows to overlap get more of the budget.
[[nodiscard]] ParserVerdict judge_antlr_parser(const Language& language, const Sets& sets,
                                               const Effort& effort, const AmbiguityResult* known = nullptr,
                                               std::optional<Nonterminal> only_rule = {});

/// `findings` are those of `ambiguity_findings`, in their order. Adds to each the reading that ANTLR takes,
/// and sorts them by harm: a dead alternative, one that loses some input, a greedy ending. Does nothing for
/// another notation.
void rank_antlr_ambiguities(const Language& language, const Effort& effort, const AmbiguityResult& result,
                            Diagnostics& findings);

/// An `unbounded-lookahead` note for each decision that is proved to need it. First come those that pay it
/// again at each level of nesting, then those that more tokens lead into.
[[nodiscard]] Diagnostics find_slow_decisions(const Language& language, const Effort& effort,
                                              std::optional<Nonterminal> only_rule = {});

}  // namespace gramprobe
