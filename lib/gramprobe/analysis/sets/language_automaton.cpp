#include "gramprobe/analysis/sets/language_automaton.hpp"

#include <map>

#include <fmt/core.h>

#include "gramprobe/analysis/sets/linear.hpp"
#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

using State = RuleAutomaton::State;

constexpr std::uint64_t kStepLimit = 20'000'000;  ///< Few subsets can still be large ones.

/// For each nonterminal, whether it is built as left-linear.
IdVector<Nonterminal, bool> directions(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  const std::vector<Item> calls = useful_calls(sets);
  const Digraph uses = call_graph(grammar, calls);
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
      connect(RuleNfa::kFirst, start, RuleNfa::kAccept);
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
    return minimal_automaton(nfa_, [&](std::size_t steps, std::size_t states) { charge(steps, states); });
  }

 private:
  /// The productions of `symbol` are still to be laid between these nodes.
  struct Stretch {
    State from;
    Nonterminal symbol;
    State to;
  };

  void charge(std::size_t steps, std::size_t states) {
    if (!budget_.spend(steps) || states > kAutomatonStateLimit) {
      throw LimitError(grammar_.info(grammar_.starts().front()).span,
                       fmt::format("the automaton passes the limit of {} or {}",
                                   counted(kAutomatonStateLimit, "state"), counted(kStepLimit, "step")));
    }
  }

  void connect_all(State from, Symbols symbols, State to) {
    if (symbols.empty()) {
      charge(1, nfa_.nodes.size());
      nfa_.nodes[from].free_moves.push_back(to);
    }
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const State next = index + 1 == symbols.size() ? to : nfa_.nodes.add({});
      connect(from, symbols[index], next);
      from = next;
    }
  }

  // Recursion at the end keeps `to`, and at the start keeps `from`. So it meets its own node again, and ends.
  void connect(State from, Symbol symbol, State to) {
    charge(1, nfa_.nodes.size());
    if (symbol.is_terminal()) {
      nfa_.nodes[from].edges.push_back({symbol, to});
      return;
    }
    const Nonterminal rule = symbol.nonterminal();
    const bool is_left = is_left_[rule];
    const auto [known, is_new] = inner_.try_emplace({rule, is_left ? from : to}, nfa_.nodes.size());
    const State inner = known->second;
    if (is_new) {
      nfa_.nodes.add({});
      pending_.push_back(is_left ? Stretch{from, rule, inner} : Stretch{inner, rule, to});
    }
    nfa_.nodes[is_left ? inner : from].free_moves.push_back(is_left ? to : inner);
  }

  const Sets& sets_;
  const Grammar& grammar_;
  IdVector<Nonterminal, bool> is_left_;
  RuleNfa nfa_;
  std::map<std::pair<Nonterminal, State>, State> inner_;
  std::vector<Stretch> pending_;
  Budget budget_{kStepLimit};
};

}  // namespace

RuleAutomaton language_automaton(const Sets& sets) {
  return AutomatonBuilder(sets).run();
}

}  // namespace gramprobe
