#include "gramprobe/analysis/ll/lookahead_search.hpp"

#include <algorithm>
#include <bit>

namespace gramprobe {
namespace {

std::vector<Terminal> tokens_in(const PrefixAutomaton::Bits& bits) {
  std::vector<Terminal> tokens;
  for (std::size_t bit = bits.find_first(); bit != PrefixAutomaton::Bits::npos; bit = bits.find_next(bit)) {
    tokens.emplace_back(bit);
  }
  return tokens;
}

/// The end of the input repeats for ever, so a lookahead that holds it is as long as any.
std::size_t length_of(Tokens lookahead, std::size_t limit) {
  return lookahead.back() == kEndOfInput ? limit : lookahead.size();
}

/// Looks for one context in which two readers both get through a lookahead.
///
/// It climbs from the decision towards a start rule. All that matters on the way is the rule that has just
/// ended and the place of each reader, so there are only |G| k² cases (Sippu and Soisalon-Soininen).
class ContextClimb {
 public:
  ContextClimb(PrefixAutomaton& automaton, Tokens lookahead, Budget& budget)
      : sets_(automaton.sets()),
        grammar_(sets_.grammar()),
        lookahead_(lookahead),
        budget_(budget),
        matcher_(automaton, lookahead, budget) {}

  bool succeeds(std::span<const Production> productions) {
    Places earlier = 0;
    for (const Production production : productions) {
      const Places ends = matcher_.after(grammar_.first_item(production), 1);
      offer(grammar_.lhs(production), earlier, ends);
      earlier |= ends;
    }
    for (std::size_t index = 0; index < seen_.size() && !has_succeeded_ && budget_.spend(); ++index) {
      const TupleSet::Tuple tuple = seen_[index];
      climb(Nonterminal(tuple[0]), tuple[1], tuple[2]);
    }
    return has_succeeded_;
  }

 private:
  void climb(Nonterminal symbol, std::size_t one, std::size_t other) {
    const auto can_stop = [&](std::size_t place) {
      return place == lookahead_.size() || lookahead_[place] == kEndOfInput;
    };
    // The end of the input is in FOLLOW only by a way up on which all the rest can be empty.
    has_succeeded_ = can_stop(one) && can_stop(other);
    for (const Item use : grammar_.uses(symbol)) {
      const Production production = grammar_.production_of(use);
      if (!has_succeeded_ && sets_.contexts().is_useful(production)) {
        const Places ends = matcher_.after(use.next(), Places{1} << one);
        offer(grammar_.lhs(production), ends, ends == 0 ? 0 : matcher_.after(use.next(), Places{1} << other));
      }
    }
  }

  void offer(Nonterminal symbol, Places ones, Places others) {
    for (; ones != 0; ones &= ones - 1) {
      for (Places rest = others; rest != 0; rest &= rest - 1) {
        budget_.spend();
        const auto one = static_cast<std::uint32_t>(std::countr_zero(ones));
        const auto other = static_cast<std::uint32_t>(std::countr_zero(rest));
        if (can_go_on(symbol, one) && can_go_on(symbol, other)) {
          seen_.add({symbol.index(), std::min(one, other), std::max(one, other)});
        }
      }
    }
  }

  [[nodiscard]] bool can_go_on(Nonterminal symbol, std::size_t place) const {
    return place == lookahead_.size() || sets_.follow(symbol).contains(lookahead_[place]);
  }

  const Sets& sets_;
  const Grammar& grammar_;
  Tokens lookahead_;
  Budget& budget_;
  LookaheadMatcher matcher_;
  TupleSet seen_;
  bool has_succeeded_ = false;
};

}  // namespace

SharedLookahead LookaheadSearch::longest_shared(const Cell& cell, Sharing sharing, std::size_t limit,
                                                Budget& budget) {
  if (automaton_.is_full()) {
    automaton_.forget();
    rivals_ = {};
    depths_ = {};
  }
  Hunt hunt{.cell = cell, .limit = limit, .path = {cell.token}, .best = {cell.token}};
  std::vector<std::uint32_t> states;
  for (const Production production : cell.productions) {
    if (cell.token == kEndOfInput || !budget.spend()) {
      return {hunt.best};
    }
    states.push_back(automaton_.step(automaton_.predicting(production, budget), cell.token, budget).index());
  }
  const Rivals root = rivals_of(std::move(states));
  const std::size_t length = 1 + depth(root, limit - 1, budget);
  Sentence deepest = hunt.path;
  for (Rivals rivals = root; length_of(deepest, length) < length;) {
    deepest.push_back(depths_[rivals].first);
    rivals = step(rivals, deepest.back(), budget);
  }
  if (sharing == Sharing::AnyContexts || length == 1 || is_shared(cell.productions, deepest, budget)) {
    hunt.best = std::move(deepest);
  } else {
    hunt_in_one_context(root, hunt, budget);
  }
  return {hunt.best, !budget.exhausted() && length_of(hunt.best, limit) < limit};
}

bool LookaheadSearch::is_shared(std::span<const Production> productions, Tokens lookahead, Budget& budget) {
  return ContextClimb(automaton_, lookahead, budget).succeeds(productions);
}

std::vector<Continuation> LookaheadSearch::continuations(std::span<const Production> productions,
                                                         Tokens lookahead) {
  Budget budget;
  std::vector<Continuation> found;
  for (const Production production : productions) {
    PrefixAutomaton::State state = automaton_.predicting(production, budget);
    for (const Terminal token : lookahead) {
      state = automaton_.step(state, token, budget);
    }
    if (state != PrefixAutomaton::kDead) {
      found.push_back({production, tokens_in(automaton_.next(state, budget))});
    }
  }
  return found;
}

LookaheadSearch::Rivals LookaheadSearch::rivals_of(std::vector<std::uint32_t> states) {
  std::erase(states, PrefixAutomaton::kDead.index());
  std::ranges::sort(states);
  const auto [number, is_new] = rivals_.add(states);
  return is_new ? depths_.add({}) : Rivals(number);
}

LookaheadSearch::Rivals LookaheadSearch::step(Rivals rivals, Terminal token, Budget& budget) {
  std::vector<std::uint32_t> states;
  for (const std::uint32_t state : rivals_[rivals.index()]) {
    budget.spend(2);
    states.push_back(automaton_.step(PrefixAutomaton::State(state), token, budget).index());
  }
  return rivals_of(std::move(states));
}

std::vector<Terminal> LookaheadSearch::shared_tokens(Rivals rivals, Budget& budget) {
  PrefixAutomaton::Bits once(automaton_.sets().grammar().terminals().size());
  PrefixAutomaton::Bits twice = once;
  for (const std::uint32_t state : rivals_[rivals.index()]) {
    budget.spend(4 + once.num_blocks() / 8);
    const PrefixAutomaton::Bits& next = automaton_.next(PrefixAutomaton::State(state), budget);
    twice |= once & next;
    once |= next;
  }
  budget.spend(twice.count() / 4);
  return tokens_in(twice);
}

// Recurses `limit` deep at most. When the budget runs out, the answer is a lower bound.
std::size_t LookaheadSearch::depth(Rivals rivals, std::size_t limit, Budget& budget) {
  Depth known = depths_[rivals];
  if (known.is_exact || known.tokens >= limit) {
    return std::min(known.tokens, limit);
  }
  for (const Terminal token : shared_tokens(rivals, budget)) {
    if (known.tokens >= limit || !budget.spend()) {
      break;
    }
    std::size_t tokens = token == kEndOfInput ? kLookaheadLimit : 1;
    if (tokens < limit) {
      tokens += depth(step(rivals, token, budget), limit - 1, budget);
    }
    if (tokens > known.tokens) {
      known = {.tokens = tokens, .first = token};
    }
  }
  known.is_exact = known.tokens < limit && !budget.exhausted();
  depths_[rivals] = known;
  return std::min(known.tokens, limit);
}

// Branch and bound: what is shared in one context is shared in any, so `depth` says where there is hope.
void LookaheadSearch::hunt_in_one_context(Rivals rivals, Hunt& hunt, Budget& budget) {
  const auto has_hope = [&](Rivals from) {
    return hunt.path.size() + depth(from, hunt.limit - hunt.path.size(), budget) >
           length_of(hunt.best, hunt.limit);
  };
  for (const Terminal token : shared_tokens(rivals, budget)) {
    if (!budget.spend() || !has_hope(rivals)) {
      return;
    }
    hunt.path.push_back(token);
    const Rivals next = step(rivals, token, budget);
    if ((token == kEndOfInput || has_hope(next)) && is_shared(hunt.cell.productions, hunt.path, budget)) {
      if (length_of(hunt.path, hunt.limit) > length_of(hunt.best, hunt.limit)) {
        hunt.best = hunt.path;
      }
      hunt_in_one_context(next, hunt, budget);
    }
    hunt.path.pop_back();
  }
}

}  // namespace gramprobe
