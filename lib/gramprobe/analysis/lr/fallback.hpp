/// Lemon's `%fallback` and `%wildcard`: tokens that its parser takes for others.
///
/// After `%fallback ID BEGIN.`, a state with no action for `BEGIN` does what it would for `ID`, so the
/// keyword can name a table. That is no matter of the rules, and adds no conflict. So the table is run over
/// the tokens, and each is replaced by the one that is shifted in its place. Time: linear, once the table is
/// built.
#pragma once

#include <memory>
#include <optional>

#include "gramprobe/analysis/lr/table.hpp"

namespace gramprobe {

[[nodiscard]] bool has_fallbacks(const Grammar& grammar);

/// Safe to use from several threads at once.
class Fallbacks {
 public:
  /// Keeps a reference to `grammar`. Throws `LimitError` if its table is too large.
  explicit Fallbacks(const Grammar& grammar);

  /// As far as the parser gets, from the start rule that gets farthest. False if nothing changes.
  bool apply(Sentence& tokens) const;

 private:
  [[nodiscard]] std::optional<Production> default_of(LrState state) const;
  [[nodiscard]] bool is_listed(LrState state, Terminal token) const;
  [[nodiscard]] std::optional<Terminal> listed_for(LrState state, Terminal token) const;
  [[nodiscard]] std::optional<Terminal> read(Terminal token, std::vector<LrState>& stack) const;

  const Grammar& grammar_;
  std::unique_ptr<const LrAutomaton> automaton_;
  LrTable table_;
  std::optional<Terminal> wildcard_;

  /// The reduction that a state takes on any token that it does not list.
  IdVector<LrState, std::optional<Production>> defaults_;
};

}  // namespace gramprobe
