/// Where Lark's own lexer may cut a text differently from our contextual one.
///
/// We let the tokens compete that can come next. Lark asks the state of its LALR table, which may have a few
/// more: after a string, all that can follow a string anywhere. If one of those matches and ranks higher,
/// Lark takes it and then fails. So this runs such a table along a reading. Time: that of scanning again.
#pragma once

#include <memory>
#include <span>

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/lex/scan/stepper.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class TableRivals {
 public:
  /// Keeps a reference to `grammar`. If its table passes a limit, no rival is ever found.
  explicit TableRivals(const Grammar& grammar);

  /// Marks as assumed each step that has such a rival, as far as the table follows the tokens. `steps` go on
  /// from `state`, after the tokens `before`.
  void mark(Stepper& stepper, ScanState state, Tokens before, std::span<ScanStep> steps) const;

 private:
  [[nodiscard]] bool shift(Tokens tokens, std::vector<LrState>& stack) const;

  std::unique_ptr<const LrAutomaton> automaton_;
  std::optional<LrTable> table_;
};

}  // namespace gramprobe
