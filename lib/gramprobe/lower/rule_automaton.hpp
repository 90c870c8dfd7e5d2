/// The minimal deterministic automaton, over grammar symbols, of a piece of EBNF.
///
/// pgen reads each rule this way, so `a b | a c` is no conflict for it. It is also how `A - B` becomes
/// productions. Subsets, then Hopcroft's refinement; the work is bounded, since subsets can explode.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gramprobe/lower/symbol_table.hpp"

namespace gramprobe {

/// State 0 is the first. From every other state an accepting one can be reached.
struct RuleAutomaton {
  using State = Id<struct RuleStateTag>;

  struct Edge {
    Symbol symbol{};
    State target{};
    const Expression* written{};
  };

  struct StateInfo {
    std::vector<Edge> edges{};
    bool accepts = false;
  };

  IdVector<State, StateInfo> states{};

  [[nodiscard]] bool accepts_nothing() const {
    return !states[State(0)].accepts && states[State(0)].edges.empty();
  }
};

/// The same language with the fewest states. The edges of each state must have distinct symbols.
[[nodiscard]] RuleAutomaton minimised(RuleAutomaton automaton);

/// For any one of `bodies`. Rules that they name stay symbols.
[[nodiscard]] RuleAutomaton rule_automaton(std::span<const Expression* const> bodies,
                                           const SymbolTable& table, SizeLimit& limit);

/// A deterministic automaton gives each string one tree, which would hide an ambiguity in the `A` of `A - B`.
struct DifferenceAutomata {
  RuleAutomaton all{};
  RuleAutomaton ambiguous{};  ///< Those of the strings that `A` derives in more than one way.
};

/// For an Except node, over terminals: the rules that it names are written out. Nothing if one is recursive.
[[nodiscard]] std::optional<DifferenceAutomata> difference_automata(const Expression& except,
                                                                    const SymbolTable& table,
                                                                    SizeLimit& limit);

}  // namespace gramprobe
