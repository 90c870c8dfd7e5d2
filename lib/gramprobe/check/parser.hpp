/// The parser that a grammar's own generator builds: Bison's table, ANTLR's decisions, JavaCC's
/// lookaheads, or else an LL(1) table.
#pragma once

#include <span>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/findings/parser_verdict.hpp"
#include "gramprobe/lr_conflicts/judge.hpp"

namespace gramprobe {

[[nodiscard]] ParserVerdict judge_parser(const Language& language, const Sets& sets, const Effort& effort);

/// Takes out of `judgement` each conflict that loses nothing and is just one of `ambiguities`, which belong
/// to `witnesses`, and says so there.
void fold_conflicts_into(const Grammar& grammar, Diagnostics& ambiguities,
                         std::span<const AmbiguityWitness> witnesses, LrJudgement& judgement);

/// Adds its findings and assumptions, and returns its line. What is not required is a warning at most.
[[nodiscard]] Conclusion add_parser_verdict(ParserVerdict verdict, bool is_required, Review& review);

}  // namespace gramprobe
