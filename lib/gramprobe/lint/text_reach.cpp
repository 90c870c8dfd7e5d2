#include "gramprobe/lint/text_reach.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <limits>
#include <map>
#include <set>
#include <utility>

namespace gramprobe {
namespace {

constexpr std::size_t kMostStates = std::numeric_limits<std::uint64_t>::digits;

constexpr std::uint64_t bit(std::size_t state) {
  return std::uint64_t{1} << state;
}

template <class Visit>
void for_each_bit(std::uint64_t bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) {
    visit(static_cast<std::uint8_t>(std::countr_zero(bits)));
  }
}

}  // namespace

TextReach::TextReach(const Sets& sets, const TokenOrder& order)
    : sets_(sets),
      grammar_(sets.grammar()),
      allowed_in_(grammar_.terminals().size()),
      state_after_(grammar_.terminals().size()),
      is_reached_(grammar_.productions().size()),
      is_entered_(grammar_.nonterminals().size()) {
  number_states(order);
  relate_rules();
  descend_from_starts();
}

/// Sets that find no room share the last state, which then allows all that any of them does.
void TextReach::number_states(const TokenOrder& order) {
  std::map<const TerminalSet*, State> states;
  for (const Terminal token : grammar_.terminals()) {
    const auto [entry, is_new] =
        states.try_emplace(&order.after(token), static_cast<State>(std::min(states.size(), kMostStates - 1)));
    state_after_[token] = entry->second;
    for (const Terminal next : is_new ? entry->first->tokens() : Tokens()) {
      allowed_in_[next] |= bit(entry->second);
    }
  }
  state_count_ = std::min(states.size(), kMostStates);
}

TextReach::States TextReach::exits(Symbol symbol, State entry) const {
  if (symbol.is_nonterminal()) {
    return exits_[symbol.nonterminal()][entry];
  }
  return (allowed_in_[symbol.terminal()] & bit(entry)) != 0 ? bit(state_after_[symbol.terminal()]) : 0;
}

TextReach::States TextReach::exits(Symbols symbols, States entries) const {
  for (const Symbol symbol : symbols) {
    for_each_bit(std::exchange(entries, 0), [&](State entry) { entries |= exits(symbol, entry); });
  }
  return entries;
}

TextReach::States TextReach::entries(Symbol symbol, States wanted_exits) const {
  States found = 0;
  for_each_bit(all_states(),
               [&](State entry) { found |= (exits(symbol, entry) & wanted_exits) != 0 ? bit(entry) : 0; });
  return found;
}

void TextReach::relate_rules() {
  exits_ = {grammar_.nonterminals().size(), std::vector<States>(state_count_)};
  std::deque<Production> pending;
  IdVector<Production, bool> is_pending(grammar_.productions().size(), true);
  for (const Production production : grammar_.productions()) {
    pending.push_front(production);  // Rules mostly stand above those that they use.
  }
  for (; !pending.empty(); pending.pop_front()) {
    const Production production = pending.front();
    is_pending[production] = false;
    bool has_grown = false;
    for_each_bit(all_states(), [&](State entry) {
      States& known = exits_[grammar_.lhs(production)][entry];
      const States added = exits(grammar_.rhs(production), bit(entry)) & ~known;
      known |= added;
      has_grown = has_grown || added != 0;
    });
    for (const Item use : has_grown ? grammar_.uses(grammar_.lhs(production)) : std::span<const Item>()) {
      if (const Production user = grammar_.production_of(use); !is_pending[user]) {
        is_pending[user] = true;
        pending.push_back(user);
      }
    }
  }
}

void TextReach::descend_from_starts() {
  // For each rule and state in which some text enters it, the exits from which that text can be finished.
  IdVector<Nonterminal, std::vector<States>> wanted(grammar_.nonterminals().size(),
                                                    std::vector<States>(state_count_));
  std::set<std::pair<Nonterminal, State>> pending;
  const auto want = [&](Nonterminal symbol, State entry, States good_exits) {
    if (const States added = good_exits & exits(symbol, entry) & ~wanted[symbol][entry]; added != 0) {
      wanted[symbol][entry] |= added;
      is_entered_[symbol] = true;
      pending.emplace(symbol, entry);
    }
  };
  for (const Nonterminal start : grammar_.starts()) {
    want(start, kAtStart, all_states());
  }
  std::vector<States> before;
  while (!pending.empty()) {
    const auto [symbol, entry] = pending.extract(pending.begin()).value();
    for (const Production production : grammar_.alternatives(symbol)) {
      const Symbols rhs = grammar_.rhs(production);
      before.assign(1, bit(entry));
      for (std::size_t index = 0; index < rhs.size(); ++index) {
        before.push_back(exits(rhs.subspan(index, 1), before.back()));
      }
      States good = before.back() & wanted[symbol][entry];
      is_reached_[production] = is_reached_[production] || good != 0;
      for (std::size_t index = rhs.size(); good != 0 && index-- > 0;) {
        for_each_bit(rhs[index].is_nonterminal() ? before[index] : 0,
                     [&](State inner) { want(rhs[index].nonterminal(), inner, good); });
        good = entries(rhs[index], good);
      }
    }
  }
}

bool TextReach::is_at_fault(Production production) const {
  if (reaches(production) || !sets_.contexts().is_useful(production)) {
    return false;
  }
  const Symbols rhs = grammar_.rhs(production);
  if (exits(rhs, all_states()) != 0) {
    return is_entered_[grammar_.lhs(production)];
  }
  return std::ranges::all_of(
      rhs, [&](Symbol symbol) { return symbol.is_terminal() || entries(symbol, all_states()) != 0; });
}

}  // namespace gramprobe
