/// The LR engine: Bison's parser for a grammar in any notation, with a table that is built on first use.
///
/// It may lose a valid sentence without fault, but only where the table has left or taken a choice: with
/// `s : x b c | a b d` and `x : a` it shifts `b`, and so rejects `a b c`.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "gramprobe/analysis/precedence/yacc.hpp"
#include "gramprobe/parse/engines/shift_reduce.hpp"

namespace gramprobe {

struct LrSetup {
  LrTable::Declarations declarations = LrTable::Declarations::Applied;
  std::uint64_t table_steps = LrAutomaton::kStepLimit;
  Deadline deadline{};
};

/// Safe to use from several threads at once.
class LrParser {
 public:
  /// Keeps a reference to `grammar`.
  explicit LrParser(const Grammar& grammar, LrSetup setup = {}) : grammar_(grammar), setup_(setup) {}

  /// That of the marked grammar (lower/marked_grammar.hpp). Null if it is too large.
  [[nodiscard]] const LrTable* table() const;

  /// Gives up without a table. `start` must be a start rule.
  [[nodiscard]] ShiftReduceResult parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const;

  /// Can a conflict make it reject a sentence that the declarations allow?
  [[nodiscard]] bool guesses() const;

  /// The first step of a start rule's tree that the parser does not take, because a declaration forbids it
  /// or because it takes another action of a conflict. Needs a table, and is in its terms.
  [[nodiscard]] std::optional<LrStep> refused_step(DerivationView tree) const;

 private:
  const Grammar& grammar_;
  LrSetup setup_;
  mutable std::once_flag is_built_;
  mutable std::unique_ptr<const LrAutomaton> automaton_;
  mutable std::optional<LrTable> table_;
};

}  // namespace gramprobe
