/// Finite automata over grammar symbols: the subset construction, and Hopcroft's minimisation.
///
/// For `a b | a c` the nondeterministic automaton has two edges on `a`. A state of the deterministic one is
/// the subset of states that some input leads to, so it has one; and the ends after `b` and `c`, which no
/// input tells apart, become one state. Time: n states can have 2^n subsets, so callers set a limit.
/// The scanner has a construction of its own (lex/patterns/dfa.hpp), since its states are ordered lists.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "gramprobe/base/digraph.hpp"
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

/// Nondeterministic. It accepts what leads from `kFirst` to `kAccept`, and does not also lead to `kReject`.
struct RuleNfa {
  static constexpr RuleAutomaton::State kFirst{0};
  static constexpr RuleAutomaton::State kAccept{1};
  static constexpr RuleAutomaton::State kReject{2};

  struct Node {
    std::vector<RuleAutomaton::Edge> edges{};
    std::vector<RuleAutomaton::State> free_moves{};  ///< On ε.
  };

  IdVector<RuleAutomaton::State, Node> nodes{3};
};

/// Is told of each few steps, and of the subsets so far. It throws to stop the work.
using SubsetCharge = std::function<void(std::size_t steps, std::size_t subsets)>;

/// For the strings that `nfa` accepts along at least `paths` paths. States are numbered breadth first. Edges
/// come in the order in which they are written; if none is, in that of their symbols.
[[nodiscard]] RuleAutomaton minimal_automaton(const RuleNfa& nfa, const SubsetCharge& charge,
                                              std::ptrdiff_t paths = 1);

/// Drops the edges into states that lead to no accepting one. Returns which states do.
template <class State, class Info>
std::vector<bool> drop_dead_ends(IdVector<State, Info>& states) {
  Digraph reversed{.size = states.size()};
  std::vector<Digraph::Vertex> accepting;
  for (const State state : states.ids()) {
    for (const auto& edge : states[state].edges) {
      reversed.edges.emplace_back(edge.target.index(), state.index());
    }
    if (states[state].accepts) {
      accepting.push_back(state.index());
    }
  }
  std::vector<bool> is_live = reachable_from(reversed, accepting);
  for (Info& state : states) {
    std::erase_if(state.edges, [&](const auto& edge) { return !is_live[edge.target.index()]; });
  }
  return is_live;
}

}  // namespace gramprobe
