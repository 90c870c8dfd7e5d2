/// How the predictive parser settles a cell with several productions.
///
/// With k above 1 it keeps those that can read the next k tokens on its actual stack. That is the true LL(k)
/// rule, not the strong one, and it needs no table of k-token strings. Among what is left it takes the usual
/// choice.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "gramprobe/analysis/ll/table.hpp"

namespace gramprobe {

struct ChoicePolicy {
  std::size_t k = 1;
  std::vector<Production> preferred{};
};

/// The earliest of `preferred` that is in the cell; else the first production that consumes the token; else
/// the first.
[[nodiscard]] Production usual_choice(const Sets& sets, const Cell& cell,
                                      std::span<const Production> preferred = {});

/// The productions that `--prefer` names, each by its number or as `RULE -> ALTERNATIVE`. Throws
/// `InputError`.
[[nodiscard]] std::vector<Production> read_preferences(const Grammar& grammar,
                                                       std::span<const std::string> texts);

struct Choice {
  Production production{};
  bool is_guess = false;  ///< Another production fits the lookahead just as well.
  std::size_t steps = 0;  ///< Of work, beyond the one that any move costs.
};

/// Safe to use from several threads at once.
class Chooser {
 public:
  /// Keeps a reference to `sets`.
  Chooser(const Sets& sets, ChoicePolicy policy);

  /// `stack` lies under the cell's nonterminal, and `rest` is the input from the cell's token on. If no
  /// production can read k tokens, it is one that gets furthest, so that the error shows where it is.
  [[nodiscard]] Choice choose(const Cell& cell, Symbols stack, Tokens rest) const;

 private:
  struct SharedAutomaton;

  const Sets& sets_;
  ChoicePolicy policy_;
  std::shared_ptr<SharedAutomaton> shared_;
};

}  // namespace gramprobe
