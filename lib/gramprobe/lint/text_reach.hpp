/// Which productions stand in a sentence whose tokens the scanner can give in that order.
///
/// `TokenOrder` is a finite automaton over tokens: its state is the set that may come next. This is the
/// intersection of the grammar with it (Bar-Hillel), kept as one relation between states for each rule. Like
/// the order, it errs only towards "is reached". Time: the grammar times the square of the states, which are
/// few, and at most 64.
#pragma once

#include <cstdint>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/lint/token_order.hpp"

namespace gramprobe {

class TextReach {
 public:
  /// Keeps a reference to `sets`.
  TextReach(const Sets& sets, const TokenOrder& order);

  [[nodiscard]] bool has_text(Nonterminal start) const { return exits(start, kAtStart) != 0; }
  [[nodiscard]] bool reaches(Production production) const { return is_reached_[production]; }

  /// Whether no text reaches a useful production by its own fault, and not because of one above or below it.
  [[nodiscard]] bool is_at_fault(Production production) const;

 private:
  using State = std::uint8_t;
  using States = std::uint64_t;  ///< A bit for each.
  static constexpr State kAtStart = 0;

  void number_states(const TokenOrder& order);
  void relate_rules();
  void descend_from_starts();
  [[nodiscard]] States exits(Symbol symbol, State entry) const;
  [[nodiscard]] States exits(Symbols symbols, States entries) const;
  [[nodiscard]] States entries(Symbol symbol, States wanted_exits) const;
  [[nodiscard]] States all_states() const { return ~States{0} >> (64 - state_count_); }

  const Sets& sets_;
  const Grammar& grammar_;
  std::size_t state_count_ = 0;
  IdVector<Terminal, States> allowed_in_;
  IdVector<Terminal, State> state_after_;
  IdVector<Nonterminal, std::vector<States>> exits_;  ///< For each state in which a sentence of it begins.
  IdVector<Production, bool> is_reached_;
  IdVector<Nonterminal, bool> is_entered_;
};

}  // namespace gramprobe
