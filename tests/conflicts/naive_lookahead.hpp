/// LL(k) straight from the textbook definitions, with every set written out. Shares no code with the library.
#pragma once

#include <cstddef>
#include <set>
#include <utility>

#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe::testing {

class NaiveLookahead {
 public:
  using Strings = std::set<Sentence>;
  using Cells = std::set<std::pair<Nonterminal, Terminal>>;

  NaiveLookahead(const Grammar& grammar, std::size_t k);

  [[nodiscard]] const Strings& first(Nonterminal symbol) const { return first_[symbol]; }
  [[nodiscard]] Strings first(Symbols symbols, Strings then) const;
  [[nodiscard]] Strings follow(Nonterminal symbol) const;
  [[nodiscard]] Strings predict(Production production, const Strings& follow) const;

  /// The cells of the LL(1) table that k tokens do not settle: with the stack, and without it.
  [[nodiscard]] Cells unsettled() const;
  [[nodiscard]] Cells strongly_unsettled() const;

 private:
  void add_clashes(Nonterminal symbol, const Strings& follow, Cells& cells) const;

  const Grammar& grammar_;
  std::size_t k_;
  IdVector<Nonterminal, Strings> first_;
  std::set<std::pair<Nonterminal, Strings>> contexts_;  ///< Each rule with first_k of each stack under it.
};

}  // namespace gramprobe::testing
