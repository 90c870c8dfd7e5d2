/// The output of `explain`.
#pragma once

#include <optional>
#include <ostream>

#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// `rule` is the one that `explanation` was limited to.
void write_explanation_text(std::ostream& out, const Language& language, const Explanation& explanation,
                            std::optional<Nonterminal> rule, const Palette& palette);

/// Each conflict's evidence is made, written and dropped a batch at a time, on up to `jobs` threads, so they
/// come in the order of their tokens.
void write_explanation_json(std::ostream& out, const Language& language, const Sets& sets,
                            const LlTable& table, const Explanation& explanation, unsigned jobs);

}  // namespace gramprobe
