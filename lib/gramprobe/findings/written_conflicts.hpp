/// Which cells of the table are conflicts of the grammar as it is written.
///
///     file -> line file | ε        line -> x NL | x EOF
///
/// Lowering makes two copies of `line file`, for a line that meets the end of the input and one that does
/// not, and they share a cell. The user's parser has one alternative there, and learns which kind of line it
/// is on the way. So such a cell counts only if some rule that leads to `EOF` has a conflict as it is
/// written, since that conflict may show nowhere else. Time: with such copies, that of `WrittenSets`.
#pragma once

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// Whether all productions of the cell are copies of one alternative.
[[nodiscard]] bool is_among_copies(const Grammar& grammar, const Cell& cell);

/// Whether two of them are.
[[nodiscard]] bool holds_copies(const Grammar& grammar, const Cell& cell);

class WrittenConflicts {
 public:
  /// Keeps a reference into `language`.
  explicit WrittenConflicts(const Language& language);

  [[nodiscard]] bool contains(const Cell& cell) const {
    return is_conflict(grammar_, cell) && (counts_copies_ || !is_among_copies(grammar_, cell));
  }

 private:
  const Grammar& grammar_;
  bool counts_copies_;
};

}  // namespace gramprobe
