#include "gramprobe/automata/finite_automaton.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "gramprobe/base/partition.hpp"

namespace gramprobe {
namespace {

using State = RuleAutomaton::State;
using Edge = RuleAutomaton::Edge;

/// The edges that lead to each state, with the state that they come from as their `target`.
IdVector<State, std::vector<Edge>> reversed(const RuleAutomaton& automaton) {
  IdVector<State, std::vector<Edge>> incoming(automaton.states.size());
  for (const State state : automaton.states.ids()) {
    for (const Edge& edge : automaton.states[state].edges) {
      incoming[edge.target].push_back({edge.symbol, state, edge.written});
    }
  }
  return incoming;
}

std::vector<std::size_t> accepting_states(const RuleAutomaton& automaton) {
  std::vector<std::size_t> accepting;
  for (const State state : automaton.states.ids()) {
    if (automaton.states[state].accepts) {
      accepting.push_back(state.index());
    }
  }
  return accepting;
}

void drop_dead_ends(RuleAutomaton& automaton) {
  const auto incoming = reversed(automaton);
  std::vector<std::size_t> pending = accepting_states(automaton);
  std::vector<bool> is_live(automaton.states.size());
  while (!pending.empty()) {
    const std::size_t state = pending.back();
    pending.pop_back();
    if (!is_live[state]) {
      is_live[state] = true;
      for (const Edge& edge : incoming[State(state)]) {
        pending.push_back(edge.target.index());
      }
    }
  }
  for (RuleAutomaton::StateInfo& state : automaton.states) {
    std::erase_if(state.edges, [&](const Edge& edge) { return !is_live[edge.target.index()]; });
  }
}

Partition equivalent_states(const RuleAutomaton& automaton) {
  const auto incoming = reversed(automaton);
  Partition partition(automaton.states.size());
  partition.split(accepting_states(automaton));
  for (std::size_t block = 0; block < partition.block_count(); ++block) {
    std::map<Symbol, std::vector<std::size_t>> sources;
    for (const std::size_t state : partition.members(block)) {
      for (const Edge& edge : incoming[State(state)]) {
        sources[edge.symbol].push_back(edge.target.index());
      }
    }
    for (const auto& entry : sources) {
      partition.split(entry.second);
    }
  }
  return partition;
}

}  // namespace

RuleAutomaton minimised(RuleAutomaton automaton) {
  drop_dead_ends(automaton);
  const Partition partition = equivalent_states(automaton);
  RuleAutomaton minimal;
  std::vector<State> originals{State(0)};
  std::map<std::size_t, State> by_block{{partition.block_of(0), State(0)}};
  while (minimal.states.size() < originals.size()) {
    RuleAutomaton::StateInfo state = std::move(automaton.states[originals[minimal.states.size()]]);
    for (Edge& edge : state.edges) {
      const auto [entry, is_new] =
          by_block.emplace(partition.block_of(edge.target.index()), originals.size());
      if (is_new) {
        originals.push_back(edge.target);
      }
      edge.target = entry->second;
    }
    minimal.states.add(std::move(state));
  }
  return minimal;
}

}  // namespace gramprobe
