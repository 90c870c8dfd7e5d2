#include "gramprobe/analysis/prefix/prefix_parser.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kWaitingLimit = 20'000'000;  ///< Bounds the memory.
constexpr std::size_t kMostCalls = 200;            ///< Looked at around an error, however deep it lies.

/// The call that stands for a nonterminal in all of its contexts.
CallId universal_call(Nonterminal symbol) {
  return CallId(symbol.index() + 1);
}

}  // namespace

PrefixParser::Trial::Trial(PrefixParser& parser)
    : parser_(parser), calls_(parser.calls_.size()), waiting_(parser.waiting_.size()) {}

PrefixParser::Trial::~Trial() {
  parser_.calls_.resize(calls_);
  parser_.waiting_.resize(waiting_);
}

PrefixParser::PrefixParser(const Sets& sets, Budget& budget, Terminal reserved)
    : sets_(sets),
      grammar_(sets.grammar()),
      budget_(budget),
      reserved_(reserved),
      calls_{{.ends_sentence = true}},
      seen_(grammar_) {
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    calls_.push_back({.top = universal_call(symbol)});
  }
  for (const Nonterminal start : grammar_.starts()) {
    calls_[universal_call(start).index()].ends_sentence = true;
  }
  for (const Item item : grammar_.items()) {
    const Production production = grammar_.production_of(item);
    if (grammar_.is_complete(item) || !sets.contexts().is_useful(production)) {
      continue;
    }
    const EarleyItem use{item, universal_call(grammar_.lhs(production))};
    if (const Symbol symbol = grammar_.symbol_at(item); symbol.is_terminal()) {
      anywhere_.push_back(use);
    } else {
      wait_for(universal_call(symbol.nonterminal()), use);
    }
  }
}

void PrefixParser::merge_calls() {
  merger_ = std::make_unique<CallMerger>(sets_, static_cast<MergeableCalls&>(*this), 1);
}

EarleySet PrefixParser::start() const {
  EarleySet items;
  for (const Nonterminal start : grammar_.starts()) {
    for (const Production production : grammar_.alternatives(start)) {
      if (sets_.contexts().is_useful(production)) {
        items.push_back({grammar_.first_item(production), kRootCall});
      }
    }
  }
  return items;
}

EarleySet PrefixParser::in_any_context(EarleySet items) const {
  for (EarleyItem& item : items) {
    item.call = universal_call(grammar_.owner_of(item.core));
  }
  sort_distinct(items);
  return items;
}

EarleySet PrefixParser::read(const EarleySet& items, Terminal token, std::size_t position) {
  close(items, token, position);
  if (merger_ && !has_given_up()) {
    merge_set();
  } else {
    for (const CallId call : IdRange<CallId>(first_call_, CallId(calls_.size()))) {
      link_chain(call);
    }
  }
  EarleySet next = scanning_;
  for (EarleyItem& item : next) {
    item.core = item.core.next();
  }
  return next;
}

std::size_t PrefixParser::reach(EarleySet items, Tokens tokens, std::size_t position, std::size_t limit) {
  const Trial trial(*this);
  for (; position < limit; ++position) {
    if (position == tokens.size()) {
      return can_end(items) ? limit : position;
    }
    items = read(items, tokens[position]);
    if (items.empty()) {
      return position;
    }
  }
  return limit;
}

bool PrefixParser::can_end(const EarleySet& items) {
  close(items, kEndOfInput, 0);
  return has_ended_;
}

std::vector<Terminal> PrefixParser::expected(const EarleySet& items) {
  const Trial trial(*this);
  close(items, kAnyToken, 0);
  std::vector<Terminal> tokens(has_ended_ ? 1 : 0, kEndOfInput);
  for (const EarleyItem item : scanning_) {
    tokens.push_back(grammar_.symbol_at(item.core).terminal());
  }
  sort_distinct(tokens);
  return tokens;
}

template <class Visit>
void PrefixParser::for_callers(const EarleySet& items, bool skips_tail_calls, const Visit& visit) {
  std::set<CallId> open;
  const auto enter = [&](CallId call) { open.insert(skips_tail_calls ? calls_[call.index()].top : call); };
  for (const EarleyItem item : items) {
    enter(item.call);
  }
  std::set<CallId> done;
  while (!open.empty() && done.size() < kMostCalls) {
    const CallId id = open.extract(std::prev(open.end())).value();
    if (!done.insert(id).second) {
      continue;
    }
    const Call& call = calls_[id.index()];
    for (Link link = call.first_waiting; link != kNoLink; link = waiting(link).next) {
      budget_.spend(4);
      visit(waiting(link).item, call);
      enter(waiting(link).item.call);
    }
  }
}

EarleySet PrefixParser::later_places(const EarleySet& items) {
  EarleySet places;
  const auto add_from = [&](Item item, CallId call) {
    for (; !grammar_.is_complete(item) && budget_.spend(); item = item.next()) {
      places.push_back({item, call});
    }
    places.push_back({item, call});
  };
  for (const EarleyItem item : items) {
    add_from(item.core, item.call);
  }
  for_callers(items, true,
              [&](EarleyItem caller, const Call&) { add_from(caller.core.next(), caller.call); });
  sort_distinct(places);
  return places;
}

std::vector<std::size_t> PrefixParser::open_positions(const EarleySet& items, std::size_t position) {
  std::vector<std::size_t> positions;
  const auto add_back_from = [&](Item item, std::size_t at) {
    positions.push_back(at);
    for (Symbols before = grammar_.before(item); at > 0 && !before.empty() && before.back().is_terminal();) {
      positions.push_back(--at);
      before = before.first(before.size() - 1);
    }
  };
  for (const EarleyItem item : items) {
    add_back_from(item.core, position);
    positions.push_back(calls_[item.call.index()].position);
  }
  for_callers(items, false, [&](EarleyItem caller, const Call& call) {
    add_back_from(caller.core, call.position);
    positions.push_back(calls_[caller.call.index()].position);
  });
  sort_distinct(positions);
  std::ranges::reverse(positions);
  return positions;
}

bool PrefixParser::has_given_up() const {
  return budget_.exhausted() || is_out_of_memory_;
}

void PrefixParser::close(const EarleySet& items, Terminal lookahead, std::size_t position) {
  seen_.clear();
  scanning_.clear();
  lookahead_ = lookahead;
  position_ = position;
  first_call_ = CallId(calls_.size());
  spent_before_ = budget_.spent();
  has_ended_ = false;
  const std::size_t of_merging = merger_ ? merger_->bytes() / sizeof(Waiting) : 0;
  is_out_of_memory_ = is_out_of_memory_ || waiting_.size() + of_merging > kWaitingLimit;
  for (const EarleyItem item : items) {
    add(item);
  }
  while (!pending_.empty() && !has_given_up()) {
    const EarleyItem item = pending_.back();
    pending_.pop_back();
    process(item);
  }
  if (has_given_up()) {
    pending_.clear();
    scanning_.clear();
    has_ended_ = false;
  }
}

bool PrefixParser::can_start(const TerminalSet& first) const {
  return lookahead_ == kAnyToken ? !first.empty() : first.contains(lookahead_);
}

// Without FOLLOW, a list would end after each of its elements, and wake every guess that waits for it.
void PrefixParser::add(EarleyItem item) {
  budget_.spend(seen_.cost());
  const bool can_go_on = lookahead_ == kAnyToken ? sets_.yields().after(item.core).exists()
                                                 : sets_.can_come_next(item.core, lookahead_);
  if (can_go_on && seen_.insert(item)) {
    pending_.push_back(item);
  }
}

void PrefixParser::process(EarleyItem item) {
  const Symbol symbol = grammar_.symbol_at(item.core);
  if (symbol == kEndOfInput) {
    complete(item.call);
  } else if (symbol.is_terminal()) {
    if (symbol != reserved_ || lookahead_ == reserved_) {
      scanning_.push_back(item);
    }
  } else {
    if (can_start(sets_.first(symbol))) {
      wait_for(predict(symbol.nonterminal()), item);
    }
    if (sets_.is_nullable(symbol)) {
      add({item.core.next(), item.call});
    }
  }
}

CallId PrefixParser::predict(Nonterminal symbol) {
  const CallId call = seen_.call_of(symbol, CallId(calls_.size()));
  if (call.index() == calls_.size()) {
    calls_.push_back({.top = call, .position = static_cast<std::uint32_t>(position_)});
    for (const Production production : grammar_.alternatives(symbol)) {
      add({grammar_.first_item(production), call});
    }
  }
  return call;
}

void PrefixParser::wait_for(CallId call, EarleyItem item) {
  const Link link(waiting_.size());
  waiting_.push_back({item, std::exchange(calls_[call.index()].first_waiting, link)});
}

void PrefixParser::complete(CallId call) {
  if (call >= first_call_) {
    return;  // It matched ε, and those who wait for it have stepped over it already.
  }
  Call& top = calls_[calls_[call.index()].top.index()];
  if (std::exchange(top.ended_in, seen_.round()) == seen_.round()) {
    return;
  }
  has_ended_ = has_ended_ || top.ends_sentence;
  for (Link link = top.first_waiting; link != kNoLink; link = waiting(link).next) {
    add({waiting(link).item.core.next(), waiting(link).item.call});
  }
}

// A call's only caller is older than it, so that caller's top is known.
bool PrefixParser::link_chain(CallId call) {
  const Waiting& caller = waiting(calls_[call.index()].first_waiting);
  if (caller.next != kNoLink || !sets_.first_after(caller.item.core.next()).empty()) {
    return false;
  }
  calls_[call.index()].top = top_of(caller.item.call);
  return true;
}

void PrefixParser::merge_set() {
  std::vector<Waiter> scanning;
  for (const EarleyItem item : scanning_) {
    scanning.push_back({item});
  }
  budget_.spend(merger_->merge_set({first_call_, CallId(calls_.size())}, scanning));
  scanning_.clear();
  for (const Waiter& waiter : scanning) {
    scanning_.push_back(waiter.item);
  }
}

void PrefixParser::list_waiters(CallId call, std::size_t most, std::vector<Waiter>& waiters) const {
  waiters.clear();
  for (Link link = calls_[call.index()].first_waiting; link != kNoLink && waiters.size() < most;
       link = waiting(link).next) {
    waiters.push_back({waiting(link).item});
  }
}

void PrefixParser::set_waiters(CallId call, std::span<const Waiter> waiters) {
  calls_[call.index()].first_waiting = kNoLink;
  for (const Waiter& waiter : waiters) {
    wait_for(call, waiter.item);
  }
}

}  // namespace gramprobe
