#include "gramprobe/analysis/ll/prefix_automaton.hpp"

#include <algorithm>
#include <bit>
#include <unordered_set>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe {

/// Collects one state: moves items on, and ends the rules that can end.
class PrefixAutomaton::Closure {
 public:
  Closure(PrefixAutomaton& automaton, Budget& budget)
      : automaton_(automaton), sets_(automaton.sets_), grammar_(automaton.grammar_), budget_(budget) {}

  void add(Item item, State origin) {
    for (; !grammar_.is_complete(item); item = item.next()) {
      budget_.spend(2);
      kernel_.push_back({grammar_.symbol_at(item), item, origin});
      if (!sets_.is_nullable(grammar_.symbol_at(item))) {
        return;
      }
    }
    add_end(grammar_.owner_of(item), origin);
  }

  void add_end(Nonterminal symbol, State origin) {
    budget_.spend(2);
    if (ended_.insert((std::uint64_t{origin.index()} << 32U) | symbol.index()).second) {
      pending_.emplace_back(symbol, origin);
    }
  }

  /// Moves on all that waits for `symbol` in `state`.
  void pass(State state, Symbol symbol) {
    const std::vector<Entry>& kernel = automaton_.states_[state].kernel;
    for (auto entry = std::ranges::lower_bound(kernel, symbol, {}, &Entry::awaited);
         entry != kernel.end() && entry->awaited == symbol; ++entry) {
      add(entry->item.next(), entry->origin);
    }
    const Bits& predicted = automaton_.predicted(state, budget_);
    const std::vector<Item>& uses = automaton_.corner_uses_[symbol.index()];
    budget_.spend(1 + uses.size() / 8);
    for (const Item use : uses) {
      if (predicted[grammar_.owner_of(use).index()]) {
        add(use.next(), state);
      }
    }
  }

  State finish() {
    while (!pending_.empty()) {
      const auto [symbol, origin] = pending_.back();
      pending_.pop_back();
      if (origin == kAlone) {
        can_end_ = true;
      } else if (origin == kAnywhere) {
        pass_everywhere(symbol);
      } else {
        pass(origin, symbol);
      }
    }
    return automaton_.intern(std::move(kernel_), can_end_);
  }

 private:
  void pass_everywhere(Nonterminal symbol) {
    can_end_ = can_end_ || std::ranges::find(grammar_.starts(), symbol) != grammar_.starts().end();
    for (const Item use : grammar_.uses(symbol)) {
      if (sets_.contexts().is_useful(grammar_.production_of(use))) {
        add(use.next(), kAnywhere);
      }
    }
  }

  PrefixAutomaton& automaton_;
  const Sets& sets_;
  const Grammar& grammar_;
  Budget& budget_;
  std::vector<Entry> kernel_;
  bool can_end_ = false;
  std::unordered_set<std::uint64_t> ended_;
  std::vector<std::pair<Nonterminal, State>> pending_;
};

PrefixAutomaton::PrefixAutomaton(const Sets& sets)
    : sets_(sets),
      grammar_(sets.grammar()),
      corner_uses_(grammar_.symbol_bound()),
      corners_(grammar_.nonterminals().size()) {
  for (const Item item : grammar_.items()) {
    const Production production = grammar_.production_of(item);
    if (grammar_.is_complete(item) || sets.yields().before(item).tokens > 0 ||
        !sets.yields().of(production).exists()) {
      continue;
    }
    const Symbol symbol = grammar_.symbol_at(item);
    corner_uses_[symbol.index()].push_back(item);
    if (symbol.is_nonterminal()) {
      corners_[grammar_.lhs(production)].push_back(symbol.nonterminal());
    }
  }
  forget();
}

bool PrefixAutomaton::is_full() const {
  constexpr std::size_t kMostBytes = std::size_t{256} << 20U;
  return bytes_ + kernels_.bytes() + moves_.bytes() > kMostBytes;
}

void PrefixAutomaton::forget() {
  first_bits_ = IdVector<Nonterminal, Bits>(grammar_.nonterminals().size());
  kernels_ = {};
  states_ = {};
  moves_ = {};
  targets_.clear();
  bytes_ = 0;
  // These two take the numbers of the origins that are no states. Neither has an item that could name it.
  intern({}, false);
  intern({}, true);
}

template <class Seed>
PrefixAutomaton::State PrefixAutomaton::start(Start kind, std::uint32_t index, Budget& budget, Seed seed) {
  budget.spend();
  const auto [move, is_new] = moves_.add({kDead.index(), static_cast<std::uint32_t>(kind), index});
  if (is_new) {
    Closure closure(*this, budget);
    seed(closure);
    targets_.push_back(closure.finish());
  }
  return targets_[move];
}

PrefixAutomaton::State PrefixAutomaton::reading(Nonterminal symbol, Budget& budget) {
  return start(Start::Symbol, symbol.index(), budget, [&](Closure& closure) {
    for (const Production production : grammar_.alternatives(symbol)) {
      if (sets_.yields().of(production).exists()) {
        closure.add(grammar_.first_item(production), kAlone);
      }
    }
  });
}

PrefixAutomaton::State PrefixAutomaton::reading(Item item, Budget& budget) {
  if (!sets_.yields().after(item).exists()) {
    return kDead;
  }
  return start(Start::Item, item.index(), budget, [&](Closure& closure) { closure.add(item, kAlone); });
}

PrefixAutomaton::State PrefixAutomaton::following(Nonterminal symbol, Budget& budget) {
  if (!sets_.contexts().is_useful(symbol)) {
    return kDead;
  }
  return start(Start::Following, symbol.index(), budget,
               [&](Closure& closure) { closure.add_end(symbol, kAnywhere); });
}

PrefixAutomaton::State PrefixAutomaton::predicting(Production production, Budget& budget) {
  if (!sets_.contexts().is_useful(production)) {
    return kDead;
  }
  return start(Start::Predicting, production.index(), budget,
               [&](Closure& closure) { closure.add(grammar_.first_item(production), kAnywhere); });
}

PrefixAutomaton::State PrefixAutomaton::step(State state, Terminal token, Budget& budget) {
  constexpr std::uint64_t kStepsToAllocate = 16;
  if (token == kEndOfInput || !next(state, budget)[token.index()]) {
    return kDead;
  }
  budget.spend();
  const auto [move, is_new] = moves_.add({state.index(), token.index()});
  if (is_new) {
    budget.spend(kStepsToAllocate);
    Closure closure(*this, budget);
    closure.pass(state, token);
    targets_.push_back(closure.finish());
  }
  return targets_[move];
}

PrefixAutomaton::State PrefixAutomaton::intern(std::vector<Entry> kernel, bool can_end) {
  sort_distinct(kernel);
  std::vector<std::uint32_t> words{can_end ? 1U : 0U};
  words.reserve(2 * kernel.size() + 1);
  for (const Entry& entry : kernel) {
    words.push_back(entry.item.index());
    words.push_back(entry.origin.index());
  }
  const auto [number, is_new] = kernels_.add(words);
  if (is_new) {
    bytes_ += sizeof(StateInfo) + kernel.capacity() * sizeof(Entry);
    states_.add({.kernel = std::move(kernel), .can_end = can_end});
  }
  return State(number);
}

PrefixAutomaton::Bits PrefixAutomaton::new_bits(std::size_t size, Budget& budget) {
  budget.spend(1 + size / 64);
  bytes_ += size / 8;
  return Bits(size);
}

const PrefixAutomaton::Bits& PrefixAutomaton::first_bits(Nonterminal symbol, Budget& budget) {
  Bits& bits = first_bits_[symbol];
  if (bits.empty()) {
    bits = new_bits(grammar_.terminals().size(), budget);
    budget.spend(sets_.first(symbol).size() / 8);
    for (const Terminal token : sets_.first(symbol)) {
      bits.set(token.index());
    }
  }
  return bits;
}

const PrefixAutomaton::Bits& PrefixAutomaton::next(State state, Budget& budget) {
  StateInfo& info = states_[state];
  if (!info.next.empty()) {
    return info.next;
  }
  info.next = new_bits(grammar_.terminals().size(), budget);
  info.next[kEndOfInput.index()] = info.can_end;
  std::optional<Symbol> previous;
  for (const Entry& entry : info.kernel) {
    if (entry.awaited.is_terminal()) {
      info.next.set(entry.awaited.terminal().index());
    } else if (entry.awaited != previous) {
      budget.spend(1 + info.next.num_blocks() / 16);
      info.next |= first_bits(entry.awaited.nonterminal(), budget);
    }
    previous = entry.awaited;
  }
  return info.next;
}

const PrefixAutomaton::Bits& PrefixAutomaton::predicted(State state, Budget& budget) {
  StateInfo& info = states_[state];
  if (!info.predicted.empty()) {
    return info.predicted;
  }
  info.predicted = new_bits(grammar_.nonterminals().size(), budget);
  std::vector<Nonterminal> pending;
  const auto predict = [&](Nonterminal symbol) {
    if (!info.predicted.test_set(symbol.index())) {
      pending.push_back(symbol);
    }
  };
  for (const Entry& entry : info.kernel) {
    if (entry.awaited.is_nonterminal()) {
      predict(entry.awaited.nonterminal());
    }
  }
  while (!pending.empty()) {
    const std::vector<Nonterminal>& corners = corners_[pending.back()];
    pending.pop_back();
    budget.spend(1 + corners.size() / 4);
    std::ranges::for_each(corners, predict);
  }
  return info.predicted;
}

Places LookaheadMatcher::run(PrefixAutomaton::State start, Places from) {
  Places ends = 0;
  for (; from != 0; from &= from - 1) {
    PrefixAutomaton::State state = start;
    for (auto place = static_cast<std::size_t>(std::countr_zero(from)); state != PrefixAutomaton::kDead;
         ++place) {
      furthest_ = std::max(furthest_, place);
      if (place == lookahead_.size()) {
        ends |= Places{1} << place;
        break;
      }
      ends |= automaton_.can_end(state) ? Places{1} << place : 0;
      state = automaton_.step(state, lookahead_[place], budget_);
    }
  }
  return ends;
}

Places LookaheadMatcher::after(Item item, Places from) {
  return run(automaton_.reading(item, budget_), from);
}

Places LookaheadMatcher::after(Symbol symbol, Places from) {
  if (symbol.is_nonterminal()) {
    return run(automaton_.reading(symbol.nonterminal(), budget_), from);
  }
  Places ends = 0;
  for (; from != 0; from &= from - 1) {
    const auto place = static_cast<std::size_t>(std::countr_zero(from));
    if (lookahead_[place] == symbol.terminal()) {
      ends |= Places{2} << place;
      furthest_ = std::max(furthest_, place + 1);
    }
  }
  return ends;
}

std::size_t LookaheadMatcher::reach(Production production, Symbols stack) {
  const std::size_t whole = lookahead_.size();
  furthest_ = 0;
  Places places = after(automaton_.sets().grammar().first_item(production), 1);
  for (auto symbol = stack.rbegin(); symbol != stack.rend() && places != 0 && furthest_ < whole; ++symbol) {
    ++symbols_tried_;
    places = after(*symbol, places);
  }
  const bool meets_end = lookahead_.back() == kEndOfInput && ((places >> (whole - 1)) & 1U) != 0;
  return meets_end ? whole : furthest_;
}

}  // namespace gramprobe
