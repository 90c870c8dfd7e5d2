#include "gramprobe/analysis/sets/language_automaton.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include <fmt/core.h>

#include "gramprobe/analysis/sets/linear.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

using State = RuleAutomaton::State;

constexpr std::uint64_t kStepLimit = 20'000'000;

/// The items that stand before a nonterminal, in useful productions.
std::vector<Item> useful_calls(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  std::vector<Item> calls;
  for (const Item item : grammar.items()) {
    if (grammar.symbol_at(item).is_nonterminal() && sets.contexts().is_useful(grammar.production_of(item))) {
      calls.push_back(item);
    }
  }
  return calls;
}

/// For each nonterminal, whether it is built as left-linear.
IdVector<Nonterminal, bool> directions(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  const std::vector<Item> calls = useful_calls(sets);
  Digraph uses{.size = grammar.nonterminals().size()};
  for (const Item call : calls) {
    uses.edges.emplace_back(grammar.owner_of(call).index(), grammar.symbol_at(call).nonterminal().index());
  }
  const Components components = strong_components(uses);
  std::vector<bool> has_before(components.count);
  std::vector<bool> has_after(components.count, linearity_of(sets) == Linearity::Left);
  for (std::size_t index = 0; index < calls.size(); ++index) {
    const std::uint32_t component = components.of[uses.edges[index].first];
    if (component != components.of[uses.edges[index].second]) {
      continue;
    }
    has_before[component] = has_before[component] || !grammar.before(calls[index]).empty();
    has_after[component] = has_after[component] || !grammar.is_complete(calls[index].next());
    if (has_before[component] && has_after[component]) {
      throw InputError(Code::NotLinear, grammar.span_at(calls[index]),
                       fmt::format("the grammar is neither right- nor left-linear: `{}` recurs with symbols "
                                   "on both sides",
                                   rule_name(grammar, grammar.symbol_at(calls[index]).nonterminal())),
                       "`--kind pda` draws an automaton for any grammar");
    }
  }
  IdVector<Nonterminal, bool> is_left;
  for (const std::uint32_t component : components.of) {
    is_left.add(has_after[component]);
  }
  return is_left;
}

class AutomatonBuilder {
 public:
  explicit AutomatonBuilder(const Sets& sets)
      : sets_(sets), grammar_(sets.grammar()), is_left_(directions(sets)) {}

  RuleAutomaton run() && {
    for (const Nonterminal start : grammar_.starts()) {
      connect(kFirst, start, kLast);
    }
    while (!pending_.empty()) {
      const Stretch stretch = pending_.back();
      pending_.pop_back();
      for (const Production production : grammar_.alternatives(stretch.symbol)) {
        if (sets_.contexts().is_useful(production)) {
          connect_all(stretch.from, grammar_.rhs(production), stretch.to);
        }
      }
    }
    return minimised(subsets());
  }

 private:
  using NodeId = Id<struct AutomatonNodeTag>;
  using NodeSet = std::vector<NodeId>;

  static constexpr NodeId kFirst{0};
  static constexpr NodeId kLast{1};

  struct Node {
    std::vector<std::pair<Terminal, NodeId>> moves{};
    NodeSet free_moves{};
  };

  /// The productions of `symbol` are still to be laid between these nodes.
  struct Stretch {
    NodeId from;
    Nonterminal symbol;
    NodeId to;
  };

  void charge(std::size_t states) {
    if (!budget_.spend() || states > kAutomatonStateLimit) {
      throw LimitError(grammar_.info(grammar_.starts().front()).span,
                       fmt::format("the automaton passes the limit of {} or {}",
                                   counted(kAutomatonStateLimit, "state"), counted(kStepLimit, "step")));
    }
  }

  void connect_all(NodeId from, Symbols symbols, NodeId to) {
    if (symbols.empty()) {
      charge(nodes_.size());
      nodes_[from].free_moves.push_back(to);
    }
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const NodeId next = index + 1 == symbols.size() ? to : nodes_.add({});
      connect(from, symbols[index], next);
      from = next;
    }
  }

  // Recursion at the end keeps `to`, and at the start keeps `from`. So it meets its own node again, and ends.
  void connect(NodeId from, Symbol symbol, NodeId to) {
    charge(nodes_.size());
    if (symbol.is_terminal()) {
      nodes_[from].moves.emplace_back(symbol.terminal(), to);
      return;
    }
    const Nonterminal rule = symbol.nonterminal();
    const bool is_left = is_left_[rule];
    const auto [known, is_new] = inner_.try_emplace({rule, is_left ? from : to}, nodes_.size());
    const NodeId inner = known->second;
    if (is_new) {
      nodes_.add({});
      pending_.push_back(is_left ? Stretch{from, rule, inner} : Stretch{inner, rule, to});
    }
    nodes_[is_left ? inner : from].free_moves.push_back(is_left ? to : inner);
  }

  NodeSet closure(NodeSet open) {
    std::unordered_set<NodeId> seen;
    NodeSet closed;
    while (!open.empty()) {
      charge(0);
      const NodeId node = open.back();
      open.pop_back();
      if (seen.insert(node).second) {
        closed.push_back(node);
        open.insert(open.end(), nodes_[node].free_moves.begin(), nodes_[node].free_moves.end());
      }
    }
    std::ranges::sort(closed);
    return closed;
  }

  RuleAutomaton subsets() {
    RuleAutomaton automaton;
    std::map<NodeSet, State> states{{closure({kFirst}), State(0)}};
    std::vector<const NodeSet*> order{&states.begin()->first};
    while (automaton.states.size() < order.size()) {
      charge(order.size());
      const NodeSet& members = *order[automaton.states.size()];
      std::map<Terminal, NodeSet> targets;
      for (const NodeId member : members) {
        for (const auto& [token, target] : nodes_[member].moves) {
          targets[token].push_back(target);
        }
      }
      RuleAutomaton::StateInfo state{.accepts = std::ranges::binary_search(members, kLast)};
      for (auto& [token, nodes] : targets) {
        const auto [known, is_new] = states.try_emplace(closure(std::move(nodes)), order.size());
        if (is_new) {
          order.push_back(&known->first);
        }
        state.edges.push_back({.symbol = token, .target = known->second});
      }
      automaton.states.add(std::move(state));
    }
    return automaton;
  }

  const Sets& sets_;
  const Grammar& grammar_;
  IdVector<Nonterminal, bool> is_left_;
  IdVector<NodeId, Node> nodes_{2};
  std::map<std::pair<Nonterminal, NodeId>, NodeId> inner_;
  std::vector<Stretch> pending_;
  Budget budget_{kStepLimit};
};

}  // namespace

RuleAutomaton language_automaton(const Sets& sets) {
  return AutomatonBuilder(sets).run();
}

}  // namespace gramprobe
