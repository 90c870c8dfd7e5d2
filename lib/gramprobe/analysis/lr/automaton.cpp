#include "gramprobe/analysis/lr/automaton.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "gramprobe/analysis/lr/splitting.hpp"
#include "gramprobe/analysis/sets/contexts.hpp"
#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lower/marked_grammar.hpp"

namespace gramprobe {
namespace {

// These weigh memory as much as time, so that the step limit bounds both.
constexpr std::uint64_t kStepsPerState = 200;
constexpr std::uint64_t kStepsPerItem = 8;
constexpr std::uint64_t kStepsPerInclusion = 20;

}  // namespace

class LrAutomaton::StateBuilder {
 public:
  explicit StateBuilder(LrAutomaton& automaton)
      : automaton_(automaton),
        grammar_(automaton.grammar_),
        closed_in_(grammar_.nonterminals().size()),
        successors_(grammar_.symbol_bound()) {}

  bool run(Budget& budget) {
    for (std::uint32_t start = 0; start < grammar_.starts().size(); ++start) {
      state_for(kEndOfInput, {start * kStages + 1});
    }
    for (LrState state; state.index() < automaton_.states_.size(); state = state.next()) {
      close(state);
      if (!budget.spend(kStepsPerState + kStepsPerItem * items_.size())) {
        return false;
      }
      connect(state);
    }
    return true;
  }

 private:
  /// A state's key is a mark and then its kernel. The mark is 0, or a position in `• Start $` for one start
  /// rule.
  using Key = std::vector<std::uint32_t>;
  static constexpr std::uint32_t kStages = 3;

  LrState state_for(Symbol entry, const Key& key) {
    const auto [number, is_new] = keys_.add(key);
    if (is_new) {
      State state{.entry = entry, .is_final = key.front() != 0 && key.front() % kStages == 0};
      std::transform(key.begin() + 1, key.end(), std::back_inserter(state.kernel),
                     [](std::uint32_t item) { return Item(item); });
      automaton_.states_.add(std::move(state));
    }
    return LrState(number);
  }

  Key& successor(Symbol symbol) {
    Key& key = successors_[symbol.index()];
    if (key.empty()) {
      key.push_back(0);
      symbols_.push_back(symbol);
    }
    return key;
  }

  void predict(LrState state, Symbol symbol) {
    if (symbol.is_nonterminal() && std::exchange(closed_in_[symbol.nonterminal()], state) != state) {
      for (const Production production : automaton_.alternatives(symbol.nonterminal())) {
        items_.push_back(grammar_.first_item(production));
      }
    }
  }

  void close(LrState state) {
    items_ = automaton_.states_[state].kernel;
    if (const std::uint32_t mark = keys_[state.index()].front(); mark % kStages != 0) {
      const Symbol next =
          mark % kStages == 1 ? Symbol(grammar_.starts()[mark / kStages]) : Symbol(automaton_.end_);
      successor(next).front() = mark + 1;
      predict(state, next);
    }
    for (std::size_t done = 0; done < items_.size();) {
      predict(state, grammar_.symbol_at(items_[done++]));
    }
  }

  void connect(LrState state) {
    std::vector<Reduction> reductions;
    for (const Item item : items_) {
      if (grammar_.is_complete(item)) {
        reductions.push_back({grammar_.production_of(item)});
      } else {
        successor(grammar_.symbol_at(item)).push_back(item.next().index());
      }
    }
    std::ranges::sort(reductions, {}, &Reduction::production);
    std::ranges::sort(symbols_);
    std::vector<Transition> transitions;
    transitions.reserve(symbols_.size());
    for (const Symbol symbol : symbols_) {
      Key& key = successors_[symbol.index()];
      std::sort(key.begin() + 1, key.end());
      transitions.push_back({symbol, state_for(symbol, key)});
      key.clear();
    }
    symbols_.clear();
    automaton_.states_[state].reductions = std::move(reductions);
    automaton_.states_[state].transitions = std::move(transitions);
  }

  LrAutomaton& automaton_;
  const Grammar& grammar_;
  TupleSet keys_;
  IdVector<Nonterminal, std::optional<LrState>> closed_in_;
  std::vector<Item> items_;
  std::vector<Key> successors_;
  std::vector<Symbol> symbols_;  ///< Those with a successor from the state at hand.
};

/// Three kinds of set: what a state can read next, what can follow a transition on a nonterminal, and the
/// lookaheads of a reduction.
class LrAutomaton::LookaheadBuilder {
 public:
  LookaheadBuilder(LrAutomaton& automaton, const ShortestYields& yields)
      : automaton_(automaton), grammar_(automaton.grammar_), yields_(yields) {
    inclusions_.size = grammar_.terminals().size();
    for (const State& state : automaton.states_) {
      std::vector<Nonterminal>& symbols = gotos_[gotos_.add({})];
      for (const Transition& transition : state.transitions) {
        if (transition.symbol.is_nonterminal()) {
          symbols.push_back(transition.symbol.nonterminal());
        }
      }
      bases_.add(static_cast<Vertex>(inclusions_.size));
      inclusions_.size += 1 + symbols.size() + state.reductions.size();
    }
  }

  bool run(Budget& budget) {
    for (const LrState state : automaton_.states()) {
      const std::size_t before = inclusions_.edges.size();
      include_reads(state);
      for (const Nonterminal symbol : gotos_[state]) {
        include_follow(state, symbol, budget);
      }
      if (!budget.spend(kStepsPerInclusion * (inclusions_.edges.size() - before))) {
        return false;
      }
    }
    automaton_.lookaheads_ = InclusionSolution(inclusions_, grammar_.terminals().size());
    for (const LrState state : automaton_.states()) {
      for (Reduction& reduction : automaton_.states_[state].reductions) {
        reduction.lookaheads = &automaton_.lookaheads_[lookahead(state, reduction.production)];
      }
    }
    return true;
  }

 private:
  using Vertex = Digraph::Vertex;

  [[nodiscard]] Vertex reads(LrState state) const { return bases_[state]; }
  [[nodiscard]] Vertex follow(LrState state, Nonterminal symbol) const {
    const auto& symbols = gotos_[state];
    return bases_[state] + 1 +
           static_cast<Vertex>(std::ranges::lower_bound(symbols, symbol) - symbols.begin());
  }
  [[nodiscard]] Vertex lookahead(LrState state, Production production) const {
    const auto reductions = automaton_.reductions(state);
    const auto place = std::ranges::lower_bound(reductions, production, {}, &Reduction::production);
    return bases_[state] + 1 + static_cast<Vertex>(gotos_[state].size()) +
           static_cast<Vertex>(place - reductions.begin());
  }

  void include_reads(LrState state) {
    if (automaton_.entry(state).is_terminal()) {
      return;  // Nothing includes what these states read.
    }
    for (const auto& [symbol, target] : automaton_.transitions(state)) {
      if (symbol.is_terminal()) {
        inclusions_.edges.emplace_back(reads(state), symbol.terminal().index());
      } else if (yields_.is_nullable(symbol)) {
        inclusions_.edges.emplace_back(reads(state), reads(target));
      }
    }
  }

  void include_follow(LrState origin, Nonterminal symbol, Budget& budget) {
    const Vertex outer = follow(origin, symbol);
    inclusions_.edges.emplace_back(outer, reads(automaton_.go(origin, symbol)));
    for (const Production production : automaton_.alternatives(symbol)) {
      if (!budget.spend(grammar_.rhs(production).size())) {
        return;
      }
      LrState state = origin;
      for (Item item = grammar_.first_item(production); !grammar_.is_complete(item); item = item.next()) {
        const Symbol next = grammar_.symbol_at(item);
        if (next.is_nonterminal() && yields_.after(item.next()).tokens == 0) {
          inclusions_.edges.emplace_back(follow(state, next.nonterminal()), outer);
        }
        state = automaton_.go(state, next);
      }
      inclusions_.edges.emplace_back(lookahead(state, production), outer);
    }
  }

  LrAutomaton& automaton_;
  const Grammar& grammar_;
  const ShortestYields& yields_;
  IdVector<LrState, Vertex> bases_;
  IdVector<LrState, std::vector<Nonterminal>> gotos_;
  Digraph inclusions_;
};

std::string_view name_of(LrType type) {
  constexpr std::array<std::string_view, 3> kNames{"LALR(1)", "IELR(1)", "LR(1)"};
  return kNames[static_cast<std::size_t>(type)];
}

LrAutomaton::LrAutomaton(const Grammar& grammar, LrType type)
    : grammar_(grammar),
      type_(type),
      end_(end_token_of(grammar)),
      alternatives_(grammar.nonterminals().size()) {}

bool LrAutomaton::split(const ShortestYields& yields, Budget& budget) {
  const SplitStates copies =
      type_ == LrType::Ielr ? ielr_states(*this, yields, budget) : canonical_states(*this, yields, budget);
  if (budget.exhausted()) {
    return false;
  }
  IdVector<LrState, State> states;
  for (const SplitState& copy : copies) {
    State& state = states[states.add(states_[copy.core])];
    for (std::size_t place = 0; place < copy.targets.size(); ++place) {
      state.transitions[place].target = copy.targets[place];
    }
  }
  states_ = std::move(states);
  if (!LookaheadBuilder(*this, yields).run(budget)) {
    return false;
  }
  if (!grammar_.lr().keeps_unreachable_states) {
    drop_orphans();
  }
  return true;
}

// IELR can turn the last transition into a state to another copy. Bison lets such a state add to the
// lookaheads of others before it drops it, so this comes last.
void LrAutomaton::drop_orphans() {
  IdVector<LrState, std::optional<LrState>> renamed(states_.size());
  IdVector<LrState, State> kept;
  const auto rename = [&](LrState state) {
    if (!renamed[state]) {
      renamed[state] = kept.add(std::move(states_[state]));
    }
    return *renamed[state];
  };
  for (const LrState state : IdRange<LrState>(grammar_.starts().size())) {
    rename(state);
  }
  for (LrState state; state.index() < kept.size(); state = state.next()) {
    std::vector<Transition> transitions = std::move(kept[state].transitions);
    for (Transition& transition : transitions) {
      transition.target = rename(transition.target);
    }
    kept[state].transitions = std::move(transitions);
  }
  states_ = std::move(kept);
}

std::unique_ptr<const LrAutomaton> LrAutomaton::build(const Grammar& grammar,
                                                      ShortestYields::ErrorToken error_token,
                                                      Budget& budget) {
  return build(grammar, grammar.lr().type, error_token, budget);
}

std::unique_ptr<const LrAutomaton> LrAutomaton::build(const Grammar& grammar, LrType type,
                                                      ShortestYields::ErrorToken error_token,
                                                      Budget& budget) {
  const ShortestYields yields(grammar, error_token);
  const ShortestContexts contexts(grammar, yields, grammar.starts());
  std::unique_ptr<LrAutomaton> automaton(new LrAutomaton(grammar, type));
  for (const Production production : grammar.productions()) {
    if (contexts.is_useful(production)) {
      automaton->alternatives_[grammar.lhs(production)].push_back(production);
    }
  }
  BudgetShare limited(budget, kStepLimit);
  bool is_built = false;
  try {
    is_built = StateBuilder(*automaton).run(limited) && LookaheadBuilder(*automaton, yields).run(limited) &&
               (type == LrType::Lalr || automaton->split(yields, limited));
  } catch (const LimitError&) {
    // The lookahead sets passed their limit, which is one more way to be too large.
  }
  return is_built ? std::move(automaton) : nullptr;
}

std::optional<LrState> LrAutomaton::initial(Nonterminal start) const {
  const std::span<const Nonterminal> starts = grammar_.starts();
  const auto found = std::ranges::find(starts, start);
  return found == starts.end() ? std::nullopt
                               : std::optional(LrState(static_cast<std::size_t>(found - starts.begin())));
}

const LrAutomaton::Transition* LrAutomaton::find(LrState state, Symbol symbol) const {
  const std::span<const Transition> all = transitions(state);
  const auto found = std::ranges::lower_bound(all, symbol, {}, &Transition::symbol);
  return found != all.end() && found->symbol == symbol ? &*found : nullptr;
}

}  // namespace gramprobe
