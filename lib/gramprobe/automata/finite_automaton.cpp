#include "gramprobe/automata/finite_automaton.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "gramprobe/base/partition.hpp"

namespace gramprobe {
namespace {

using State = RuleAutomaton::State;
using Edge = RuleAutomaton::Edge;

/// A state of the nondeterministic automaton once for each path to it, up to the number of paths that count.
using Subset = std::vector<State>;

struct Move {
  Symbol symbol{};
  const Expression* written{};
  Subset targets{};
};

/// With all that free moves lead to, in ascending order.
Subset closure(const RuleNfa& nfa, Subset members, std::ptrdiff_t paths) {
  std::unordered_map<State, std::ptrdiff_t> arrivals;
  for (const State member : members) {
    ++arrivals[member];
  }
  for (std::size_t next = 0; next < members.size(); ++next) {
    for (const State target : nfa.nodes[members[next]].free_moves) {
      if (++arrivals[target] <= paths) {
        members.push_back(target);
      }
    }
  }
  std::ranges::sort(members);
  return members;
}

std::vector<Move> moves_from(const RuleNfa& nfa, const Subset& members, std::ptrdiff_t paths) {
  std::vector<Move> moves;
  std::map<Symbol, std::size_t> by_symbol;
  for (const State member : members) {
    for (const Edge& edge : nfa.nodes[member].edges) {
      const auto [entry, is_new] = by_symbol.emplace(edge.symbol, moves.size());
      if (is_new) {
        moves.push_back({edge.symbol, edge.written});
      }
      moves[entry->second].targets.push_back(edge.target);
    }
  }
  for (Move& move : moves) {
    std::ranges::sort(move.targets);
    Subset kept;
    for (const State target : move.targets) {
      if (std::ssize(kept) < paths || *(kept.end() - paths) != target) {
        kept.push_back(target);
      }
    }
    move.targets = std::move(kept);
  }
  std::ranges::stable_sort(moves, {}, [](const Move& move) {
    return move.written != nullptr ? move.written->span.begin() : move.symbol.index();
  });
  return moves;
}

Partition equivalent_states(const RuleAutomaton& automaton) {
  IdVector<State, std::vector<std::pair<Symbol, State>>> incoming(automaton.states.size());
  std::vector<std::size_t> accepting;
  for (const State state : automaton.states.ids()) {
    for (const Edge& edge : automaton.states[state].edges) {
      incoming[edge.target].emplace_back(edge.symbol, state);
    }
    if (automaton.states[state].accepts) {
      accepting.push_back(state.index());
    }
  }
  Partition partition(automaton.states.size());
  partition.split(accepting);
  for (std::size_t block = 0; block < partition.block_count(); ++block) {
    std::map<Symbol, std::vector<std::size_t>> sources;
    for (const std::size_t state : partition.members(block)) {
      for (const auto& [symbol, source] : incoming[State(state)]) {
        sources[symbol].push_back(source.index());
      }
    }
    for (const auto& entry : sources) {
      partition.split(entry.second);
    }
  }
  return partition;
}

RuleAutomaton minimised(RuleAutomaton automaton) {
  drop_dead_ends(automaton.states);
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

}  // namespace

RuleAutomaton minimal_automaton(const RuleNfa& nfa, const SubsetCharge& charge, std::ptrdiff_t paths) {
  RuleAutomaton automaton;
  std::map<Subset, State> known{{Subset{RuleNfa::kFirst}, State(0)}};
  std::vector<const Subset*> subsets{&known.begin()->first};
  while (automaton.states.size() < subsets.size()) {
    const Subset members = closure(nfa, *subsets[automaton.states.size()], paths);
    for (const State member : members) {
      charge(1 + nfa.nodes[member].edges.size() + nfa.nodes[member].free_moves.size(), subsets.size());
    }
    RuleAutomaton::StateInfo state{.accepts = std::ranges::count(members, RuleNfa::kAccept) == paths &&
                                              !std::ranges::binary_search(members, RuleNfa::kReject)};
    for (Move& move : moves_from(nfa, members, paths)) {
      const auto [entry, is_new] = known.try_emplace(std::move(move.targets), subsets.size());
      if (is_new) {
        subsets.push_back(&entry->first);
      }
      state.edges.push_back({move.symbol, entry->second, move.written});
    }
    automaton.states.add(std::move(state));
  }
  return minimised(std::move(automaton));
}

}  // namespace gramprobe
