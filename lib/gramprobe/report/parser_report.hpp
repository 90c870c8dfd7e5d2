/// The output of `explain --parser`.
#pragma once

#include <ostream>

#include "gramprobe/findings/parser_verdict.hpp"
#include "gramprobe/lr_conflicts/judge.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// The findings, the summary, and a line for each assumption.
void write_parser_text(std::ostream& out, const ParserVerdict& verdict, const Palette& palette);

/// `verdict`, `summary`, `findings` and `assumptions`, which any generator has.
void write_parser_json(std::ostream& out, const Language& language, const ParserVerdict& verdict);

/// The same, with the counts and the groups of conflicts.
void write_lr_parser_json(std::ostream& out, const Language& language, const LrJudgement& judgement);

}  // namespace gramprobe
