/// The output of `sets` and `table`.
#pragma once

#include <optional>
#include <ostream>

#include "gramprobe/analysis/ll/lookahead_sets.hpp"
#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/findings/written_sets.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// Nullable, FIRST and FOLLOW of the user's rules, and the predict set of each of their alternatives.
void write_sets_text(std::ostream& out, const WrittenSets& written,
                     const std::optional<LookaheadSets>& longer, const Palette& palette);
void write_sets_json(std::ostream& out, const WrittenSets& written,
                     const std::optional<LookaheadSets>& longer);

/// A grid if it fits a wide terminal, else a list of each rule's cells.
void write_table_text(std::ostream& out, const Language& language, const LlTable& table,
                      const Palette& palette);
void write_table_json(std::ostream& out, const Grammar& grammar, const LlTable& table);

/// A list of each rule's lookaheads.
void write_table_text(std::ostream& out, const Language& language, const StrongTable& table,
                      const Palette& palette);
void write_table_json(std::ostream& out, const Grammar& grammar, const StrongTable& table);

}  // namespace gramprobe
