/// The backtracking parser: the nondeterministic top-down automaton, searched depth first.
///
/// It uses no FIRST or FOLLOW, so it is a second opinion on them. Alternatives are tried in source order.
///
/// Why it ends: an input has a tree only if it has one in which no node repeats an ancestor's symbol and
/// span. So when a nonterminal is entered inside itself at the same token, the inner one must end before the
/// outer, and that can be arranged only as often as there are tokens left. Time is exponential at worst.
#pragma once

#include <cstddef>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/parse/engines/result.hpp"

namespace gramprobe {

struct DerivationList {
  /// Leftmost derivations, except those that go round a cycle, of which there would be no end.
  std::vector<Derivation> derivations{};
  bool is_complete = false;  ///< The search ran to its end.
};

/// Safe to use from several threads at once.
class BacktrackingParser {
 public:
  /// The most symbols that the search keeps for going back to.
  static constexpr std::size_t kStackLimit = 16'000'000;

  /// Keeps a reference to `grammar`.
  explicit BacktrackingParser(const Grammar& grammar);

  [[nodiscard]] ParseResult parse(Nonterminal start, Tokens tokens, Budget& budget,
                                  const Tracer& tracer = {}) const;

  /// Stops after `most` derivations.
  [[nodiscard]] DerivationList list(Nonterminal start, Tokens tokens, std::size_t most, Budget& budget,
                                    const Tracer& tracer = {}) const;

 private:
  class Search;

  const Grammar& grammar_;
  std::vector<bool> is_nullable_;  ///< By symbol. Not from `Sets`, on which this is a second opinion.
};

}  // namespace gramprobe
