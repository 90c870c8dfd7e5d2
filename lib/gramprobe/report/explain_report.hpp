/// The output of `explain`.
#pragma once

#include <optional>
#include <ostream>

#include "gramprobe/read/language.hpp"
#include "gramprobe/report/palette.hpp"
#include "gramprobe/verify/conflicts.hpp"

namespace gramprobe {

/// `conflicts` are all of the table's, or those of one `rule`.
void write_explanation_text(std::ostream& out, const Language& language, const Sets& sets,
                            std::span<const Cell> conflicts, std::optional<Nonterminal> rule,
                            const Palette& palette);

void write_explanation_json(std::ostream& out, const Language& language, const Sets& sets, bool is_ll1,
                            std::span<const Cell> conflicts);

}  // namespace gramprobe
