#include "gramprobe/ambiguity/product_parser.hpp"

#include <algorithm>

namespace gramprobe::ambiguity {
namespace {

using Sharing = ProductRules::Sharing;

/// The most symbols of the stack that a reduction from this state, now or later, can take.
std::size_t reach_of(const LrAutomaton& automaton, LrState state) {
  std::size_t reach = 0;
  for (const Item item : automaton.kernel(state)) {
    reach = std::max(reach, automaton.grammar().position_of(item));
  }
  return reach;
}

}  // namespace

ProductTables::ProductTables(const Sets& grammar_sets, const Representatives& token_representatives,
                             const LrTable& lr_table)
    : sets(grammar_sets),
      representatives(token_representatives),
      table(lr_table),
      automaton(table.automaton()),
      predecessors(automaton.states().size()) {
  for (const LrState state : automaton.states()) {
    for (const LrAutomaton::Transition& transition : automaton.transitions(state)) {
      predecessors[transition.target].push_back(state);
    }
  }
}

ParserPair::Packed ParserPair::packed() const {
  std::uint32_t small = 0;
  for (const bool flag : {is_ready[0], is_ready[1], has_reduced, is_linked, banned_side == 1}) {
    small = (small << 1U) | (flag ? 1U : 0U);
  }
  small = (small << 16U) | (std::uint32_t{in_step} << 8U) | shifts;
  return {stacks[0].index(), stacks[1].index(), lookaheads.index(), ban.index(), small};
}

ParserPair ParserPair::unpacked(TupleSet::Tuple words) {
  const auto flag = [&](unsigned from_last) { return ((words[4] >> (16U + from_last)) & 1U) != 0; };
  return {.stacks = {Stack(words[0]), Stack(words[1])},
          .lookaheads = TokenSet(words[2]),
          .is_ready = {flag(4), flag(3)},
          .has_reduced = flag(2),
          .is_linked = flag(1),
          .in_step = static_cast<std::uint8_t>(words[4] >> 8U),
          .shifts = static_cast<std::uint8_t>(words[4]),
          .banned_side = static_cast<std::uint8_t>(flag(0)),
          .ban = Production(words[3])};
}

ProductParser::ProductParser(const ProductTables& tables, ProductRules rules)
    : tables_(tables),
      automaton_(tables.automaton),
      grammar_(tables.sets.grammar()),
      rules_(rules),
      token_sets_(grammar_.terminals().size()) {}

std::uint64_t ProductParser::take_work() {
  return std::exchange(work_, 0) + 3 * stacks_.take_work() + token_sets_.take_work();
}

const std::vector<ProductStep>& ProductParser::steps_at(ConflictId id) {
  const LrConflict& conflict = tables_.conflict(id);
  steps_.clear();
  const Stack stack = stacks_.push(StackPool::kEmpty, conflict.state);
  reduce({.stacks = {stack, stack},
          .lookaheads = token_sets_.of(conflict.tokens),
          .has_reduced = true,
          .banned_side = 1,
          .ban = conflict.production},
         0, conflict.production);
  return steps_;
}

// The parser with the deeper stack moves first. So two parsers that unwind the same recursion stay level.
const std::vector<ProductStep>& ProductParser::steps_from(const ParserPair& pair) {
  steps_.clear();
  const bool is_second_deeper = stacks_.depth(pair.stacks[1]) > stacks_.depth(pair.stacks[0]);
  const std::uint8_t side = pair.is_ready[0] || (!pair.is_ready[1] && is_second_deeper) ? 1 : 0;
  ParserPair unbanned = pair;
  if (pair.banned_side == side) {
    unbanned.banned_side = 0;
    unbanned.ban = ParserPair::kNoBan;
  }
  for (const auto& [production, lookaheads] : automaton_.reductions(stacks_.top(pair.stacks[side]))) {
    work_ += 3;
    ParserPair next = unbanned;
    next.lookaheads = token_sets_.intersection(pair.lookaheads, token_sets_.of(*lookaheads));
    if (next.lookaheads == TokenSetPool::kNone || (pair.banned_side == side && pair.ban == production)) {
      continue;
    }
    const bool is_common = !pair.has_reduced && grammar_.rhs(production).size() <= pair.in_step;
    if (is_common && !pair.is_ready[1 - side] && shares(grammar_.lhs(production))) {
      next.banned_side = 1 - side;
      next.ban = production;
    }
    next.has_reduced = true;
    next.in_step = 0;
    reduce(next, side, production);
  }
  make_ready(unbanned, side);
  return steps_;
}

bool ProductParser::shares(Symbol symbol) const {
  return rules_.sharing == Sharing::Everything ||
         (rules_.sharing == Sharing::NonEmpty && !tables_.sets.is_nullable(symbol));
}

TokenSet ProductParser::shiftable(LrState state) {
  const auto [entry, is_new] = shiftable_.try_emplace(state, TokenSetPool::kAll);
  if (!is_new) {
    return entry->second;
  }
  std::vector<Terminal> tokens;
  for (const auto& [symbol, target] : automaton_.transitions(state)) {
    if (symbol.is_terminal() || shares(symbol)) {
      if (tables_.sets.is_nullable(symbol) && symbol.is_nonterminal()) {
        return TokenSetPool::kAll;
      }
      tokens.insert(tokens.end(), tables_.sets.first(symbol).begin(), tables_.sets.first(symbol).end());
    }
  }
  return entry->second = token_sets_.of(tokens);
}

bool ProductParser::may_be_equal(const ParserPair& pair) const {
  auto [first, second] = pair.stacks;
  while (first != StackPool::kEmpty && second != StackPool::kEmpty) {
    if (stacks_.top(first) != stacks_.top(second)) {
      return false;
    }
    first = stacks_.pop(first);
    second = stacks_.pop(second);
  }
  return true;
}

// The automaton is deterministic, so there are no more ways down than states.
void ProductParser::reduce(const ParserPair& pair, std::uint8_t side, Production production) {
  const ProductMove move{.kind = ProductMove::Kind::Reduce, .side = side, .production = production};
  const std::size_t length = grammar_.rhs(production).size();
  const std::size_t depth = stacks_.depth(pair.stacks[side]);
  if (length < depth) {
    ParserPair next = pair;
    next.stacks[side] = stacks_.pop(pair.stacks[side], length);
    reduce_on(next, move, 0);
    return;
  }
  const Symbols missing = grammar_.rhs(production).first(length + 1 - depth);
  std::vector<LrState> origins{stacks_.bottom(pair.stacks[side])};
  for (std::size_t count = missing.size(); count > 0; --count) {
    for (const LrState state : std::exchange(origins, {})) {
      origins.insert(origins.end(), tables_.predecessors[state].begin(), tables_.predecessors[state].end());
    }
    work_ += 4 + origins.size() / 4;
  }
  for (const LrState origin : origins) {
    ParserPair next = pair;
    next.stacks[side] = stacks_.push(StackPool::kEmpty, origin);
    if (pair.is_linked) {
      Stack base = next.stacks[side];
      for (const Symbol symbol : missing.first(missing.size() - 1)) {
        base = stacks_.push(base, automaton_.go(stacks_.top(base), symbol));
      }
      const Stack other = pair.stacks[1 - side];
      next.stacks[1 - side] = stacks_.moved(other, stacks_.depth(other), base);
    }
    reduce_on(next, move, tables_.sets.yields().before(grammar_.item(production, missing.size())).tokens);
  }
}

/// The right-hand side is off the stack already.
void ProductParser::reduce_on(ParserPair pair, const ProductMove& move, std::uint64_t tokens) {
  Stack& stack = pair.stacks[move.side];
  stack = stacks_.push(stack, automaton_.go(stacks_.top(stack), grammar_.lhs(move.production)));
  add({pair, move, tokens, pair.is_linked && pair.stacks[0] == pair.stacks[1]});
}

void ProductParser::make_ready(ParserPair pair, std::uint8_t side) {
  const std::array tops{stacks_.top(pair.stacks[0]), stacks_.top(pair.stacks[1])};
  pair.lookaheads = token_sets_.intersection(pair.lookaheads, shiftable(tops[side]));
  pair.is_ready[side] = true;
  work_ += 4;
  if (pair.lookaheads == TokenSetPool::kNone) {
    return;
  }
  if (!pair.is_ready[1 - side]) {
    add({pair});
    return;
  }
  if (rules_.sharing != Sharing::Nothing && !pair.is_linked && pair.has_reduced && may_be_equal(pair)) {
    add({.pair = pair, .has_met = true});
    return;
  }
  const std::size_t fewer =
      automaton_.transitions(tops[0]).size() <= automaton_.transitions(tops[1]).size() ? 0 : 1;
  for (const auto& [symbol, target] : automaton_.transitions(tops[fewer])) {
    ++work_;
    if (const LrAutomaton::Transition* other = automaton_.find(tops[1 - fewer], symbol)) {
      shift(pair, symbol, fewer == 0 ? std::array{target, other->target} : std::array{other->target, target});
    }
  }
}

void ProductParser::shift(const ParserPair& pair, Symbol symbol, std::array<LrState, 2> targets) {
  ParserPair next{.lookaheads = TokenSetPool::kAll, .is_linked = pair.is_linked};
  if (symbol.is_terminal()) {
    const Terminal representative = tables_.representatives[symbol.terminal()];
    if (!token_sets_.contains(pair.lookaheads, symbol.terminal()) ||
        (representative != symbol && token_sets_.contains(pair.lookaheads, representative))) {
      return;
    }
  } else if (!shares(symbol)) {
    return;
  } else if (token_sets_.intersection(pair.lookaheads, token_sets_.of(tables_.sets.first(symbol))) ==
             TokenSetPool::kNone) {
    if (!tables_.sets.is_nullable(symbol)) {
      return;
    }
    next.lookaheads = pair.lookaheads;
  }
  const std::size_t reach = reach_of(automaton_, targets[0]);
  if (rules_.sharing == Sharing::Nothing) {
    next.shifts = pair.shifts + 1;
  } else {
    constexpr std::size_t kMostInStep = 255;
    next.in_step = static_cast<std::uint8_t>(std::min({std::size_t{pair.in_step} + 1, reach, kMostInStep}));
  }
  const bool forgets = rules_.forgets_in_step && targets[0] == targets[1] && next.in_step == reach;
  next.is_linked = next.is_linked && !forgets;
  for (const std::size_t side : {0U, 1U}) {
    next.stacks[side] = stacks_.push(forgets ? StackPool::kEmpty : pair.stacks[side], targets[side]);
  }
  const bool has_ended = symbol == kEndOfInput;
  add({next,
       {.kind = ProductMove::Kind::Shift, .symbol = symbol},
       tables_.sets.yields().of(symbol).tokens,
       has_ended});
}

void ProductParser::add(ProductStep step) {
  for (Stack& stack : step.pair.stacks) {
    if (rules_.window && stacks_.depth(stack) > *rules_.window) {
      stack = stacks_.moved(stack, *rules_.window, StackPool::kEmpty);
      step.pair.is_linked = false;
    }
  }
  steps_.push_back(step);
}

}  // namespace gramprobe::ambiguity
