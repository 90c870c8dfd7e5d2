/// Differential testing: runs one input through all five engines, and says whether they agree.
///
/// CYK is the oracle. Every tree is replayed, so where CYK counts one tree, all trees are the same. The
/// predictive parser may lose a valid sentence without fault, but only by a choice that the grammar's own
/// table leaves open, as when it takes the first alternative of `S -> a b | a c` on `a c`. The
/// LR parser may lose one only if a step of the oracle's tree is a conflict or is forbidden by precedence.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "gramprobe/parse/engines/engine.hpp"

namespace gramprobe {

struct Judgement {
  Nonterminal start{};
  Sentence tokens{};
  std::array<Verdict, kEngines.size()> verdicts{};  ///< In the order of `kEngines`.

  /// What is wrong, as a clause. Empty if the engines agree.
  std::string fault{};

  /// The first cell on the predictive parser's way in which its table is not the grammar's.
  std::optional<Cell> wrong_cell{};

  /// The last guess before the predictive parser lost this valid sentence.
  std::optional<Guess> losing_guess{};

  /// Two engines gave a verdict, and those were compared. A guess that went wrong is no verdict.
  bool is_checked = false;

  [[nodiscard]] Verdict verdict_of(Engine engine) const { return verdicts[static_cast<std::size_t>(engine)]; }
};

/// Safe to use from several threads at once.
class DifferentialTest {
 public:
  /// The predictive parser runs on `table_under_test`. Keeps references to all but `effort`.
  /// If the grammar is LL(`k`) for a k above 1, a parser with that lookahead runs too, and must never guess.
  DifferentialTest(const Sets& sets, const LlTable& own_table, const LlTable& table_under_test,
                   const Effort& effort, std::size_t k = 1);

  [[nodiscard]] Judgement judge(Nonterminal start, Tokens tokens) const;

  /// False if its table is too large to build for a cross-check. It then gives up on every input.
  [[nodiscard]] bool runs_lr() const { return engines_.lr().table() != nullptr; }

 private:
  [[nodiscard]] PredictiveResult run_lr(Nonterminal start, Tokens tokens, Budget& budget) const;
  [[nodiscard]] bool is_lr_loss(const ParseResult& result, const ParseResult& oracle,
                                const Judgement& judgement) const;
  [[nodiscard]] std::string fault_of(Engine engine, const ParseResult& result, const ParseResult& oracle,
                                     const Judgement& judgement) const;
  [[nodiscard]] std::string lookahead_fault(const ParseResult& oracle, const Judgement& judgement) const;
  void review_predictive_run(Judgement& judgement, bool is_valid) const;
  [[nodiscard]] Budget budget_for(Engine engine) const;

  const Grammar& grammar_;
  const LlTable& own_table_;
  const LlTable& table_under_test_;
  Engines engines_;
  Effort effort_;
  std::size_t k_;
  PredictiveParser lookahead_parser_;
};

}  // namespace gramprobe
