/// Finite automata over grammar symbols.
#pragma once

#include <vector>

#include "gramprobe/grammar/symbols.hpp"
#include "gramprobe/grammar/syntax.hpp"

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

}  // namespace gramprobe
