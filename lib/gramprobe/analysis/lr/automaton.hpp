/// The automaton of an LR(1) parser: the LR(0) states, split as `LrType` asks (splitting.hpp), with
/// lookaheads by DeRemer and Pennello's method.
///
/// A state is the set of items that a bottom-up parser can be in after some stack of symbols. Each start rule
/// has its own initial state, from which the rule and then the end of the input lead to a final one. Useless
/// productions are left out, as Bison leaves them out. Time and space: linear in the items of all states,
/// which can be exponential in the grammar, hence the budget.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/sets/terminal_set.hpp"
#include "gramprobe/analysis/sets/yields.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe {

using LrState = Id<struct LrStateTag>;

/// "LALR(1)", "IELR(1)" or "LR(1)".
[[nodiscard]] std::string_view name_of(LrType type);

class LrAutomaton {
 public:
  /// Enough for the largest SQL grammars, in about half a gigabyte.
  static constexpr std::uint64_t kStepLimit = 400'000'000;

  struct Transition {
    Symbol symbol{};
    LrState target{};
  };

  struct Reduction {
    Production production{};
    const TerminalSet* lookaheads = nullptr;
  };

  /// Of the type that the grammar declares. Null if the budget or `kStepLimit` runs out. Keeps a reference to
  /// `grammar`.
  [[nodiscard]] static std::unique_ptr<const LrAutomaton> build(const Grammar& grammar,
                                                                ShortestYields::ErrorToken error_token,
                                                                Budget& budget);

  [[nodiscard]] static std::unique_ptr<const LrAutomaton> build(const Grammar& grammar, LrType type,
                                                                ShortestYields::ErrorToken error_token,
                                                                Budget& budget);

  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] LrType type() const { return type_; }
  [[nodiscard]] IdRange<LrState> states() const { return states_.ids(); }

  /// The token that leads to a final state: `kEndOfInput`, or the marker of a marked grammar
  /// (lower/marked_grammar.hpp), which rules shift too.
  [[nodiscard]] Terminal end() const { return end_; }

  /// The parser accepts as soon as it is in one, even if a rule could go on from there.
  [[nodiscard]] bool is_final(LrState state) const { return states_[state].is_final; }

  /// The state that shifts `end()` into the final one of a start rule.
  [[nodiscard]] LrState accepting(Nonterminal start) const { return go(initial(start).value(), start); }

  /// Nothing if `start` is not a start rule.
  [[nodiscard]] std::optional<LrState> initial(Nonterminal start) const;

  /// The symbol on every transition into a state that is not initial.
  [[nodiscard]] Symbol entry(LrState state) const { return states_[state].entry; }

  /// The items that are not at the start of their production, ascending.
  [[nodiscard]] std::span<const Item> kernel(LrState state) const { return states_[state].kernel; }

  /// By ascending symbol.
  [[nodiscard]] std::span<const Transition> transitions(LrState state) const {
    return states_[state].transitions;
  }
  [[nodiscard]] const Transition* find(LrState state, Symbol symbol) const;

  /// For a transition that is known to exist.
  [[nodiscard]] LrState go(LrState state, Symbol symbol) const { return find(state, symbol)->target; }

  /// By ascending production.
  [[nodiscard]] std::span<const Reduction> reductions(LrState state) const {
    return states_[state].reductions;
  }

  /// The useful productions of a nonterminal.
  [[nodiscard]] std::span<const Production> alternatives(Nonterminal symbol) const {
    return alternatives_[symbol];
  }

 private:
  class StateBuilder;
  class LookaheadBuilder;

  struct State {
    Symbol entry{};
    bool is_final = false;
    std::vector<Item> kernel{};
    std::vector<Transition> transitions{};
    std::vector<Reduction> reductions{};
  };

  LrAutomaton(const Grammar& grammar, LrType type);

  bool split(const ShortestYields& yields, Budget& budget);
  void drop_orphans();

  const Grammar& grammar_;
  LrType type_;
  Terminal end_;
  IdVector<Nonterminal, std::vector<Production>> alternatives_;
  IdVector<LrState, State> states_;  ///< The initial states come first, in the order of the start rules.
  InclusionSolution lookaheads_;
};

}  // namespace gramprobe
