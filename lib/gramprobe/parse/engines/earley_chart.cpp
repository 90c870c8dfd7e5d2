#include "gramprobe/parse/engines/earley_chart.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/large_pages.hpp"
#include "gramprobe/base/random.hpp"

namespace gramprobe {
namespace {

/// The chart forgets when it has grown by so many entries, which fit a cache, and to four times what it kept
/// the last time, which makes the copying cheap.
constexpr std::size_t kEntriesBeforeForgetting = 16'384;
constexpr std::size_t kGrowthBeforeForgetting = 4;

}  // namespace

EarleyChart::EarleyChart(const Sets& sets, const IdVector<Item, EarleyParser::ItemFacts>& facts, Want want,
                         EarleyParser::Merges merges)
    : sets_(sets),
      grammar_(sets.grammar()),
      facts_(facts),
      keeps_ways_(want == Want::Tree || want == Want::TwoTrees),
      keeps_second_ways_(want == Want::TwoTrees),
      scratch_(scratch_for(grammar_)) {
  if (merges == EarleyParser::Merges::Always) {
    merger_.emplace(sets, static_cast<MergeableCalls&>(*this), keeps_second_ways_ ? 2 : 1);
  }
}

EarleyChart::Scratch& EarleyChart::scratch_for(const Grammar& grammar) {
  constexpr std::uint32_t kLastSetToStartFrom = std::numeric_limits<std::uint32_t>::max() / 2;
  thread_local Scratch scratch;
  if (scratch.predictions.size() < grammar.nonterminals().size() ||
      scratch.first_with_item.size() < grammar.items().size() || scratch.last_set > kLastSetToStartFrom) {
    scratch = {.predictions = decltype(scratch.predictions)(
                   std::max(scratch.predictions.size(), grammar.nonterminals().size())),
               .first_with_item = decltype(scratch.first_with_item)(
                   std::max(scratch.first_with_item.size(), grammar.items().size()))};
  }
  return scratch;
}

// Flattened, because each of the small steps below costs less than a call.
[[gnu::flatten]] Verdict EarleyChart::fill(Nonterminal start, Tokens tokens, Budget& budget) {
  constexpr std::size_t kUsualEntriesPerToken = 6;
  std::size_t entries_to_forget_at = keeps_ways_ ? kEntryLimit : kEntriesBeforeForgetting;
  reserve_large(entries_, std::min(entries_to_forget_at, (tokens.size() + 8) * kUsualEntriesPerToken));
  reserve_large(calls_, entries_.capacity() / 2);
  start_ = start;
  const std::uint64_t spent_before = budget.spent();
  for (position_ = 0;; ++position_) {
    begin_set(position_ < tokens.size() ? tokens[position_] : kEndOfInput);
    if (!close_set(budget)) {
      return Verdict::GaveUp;
    }
    if (position_ == tokens.size() || scanning_.empty()) {
      break;
    }
    is_crowded_ = !merger_ && is_worth_merging(indexed_, budget.spent() - spent_before);
    if (is_crowded_ || (merger_ && merger_->bytes() > kEntryLimit * sizeof(Entry))) {
      return Verdict::GaveUp;
    }
    if (merger_) {
      merge_set();
    } else {
      for (const CallId id : IdRange<CallId>(first_call_, CallId(calls_.size()))) {
        link_chain(id);
      }
    }
    if (!keeps_ways_ && entries_.size() > entries_to_forget_at) {
      forget_the_past();
      entries_to_forget_at = std::max(kEntriesBeforeForgetting, kGrowthBeforeForgetting * entries_.size());
    }
    scanned_.swap(scanning_);
  }
  return can_end() && position_ == tokens.size() ? Verdict::Accepted : Verdict::Rejected;
}

bool EarleyChart::can_end() const {
  return position_ == 0 ? sets_.is_nullable(start_) : call(kRootCall).ended_in_set == set_;
}

std::vector<Terminal> EarleyChart::expected_tokens() {
  const bool could_end = can_end();
  ignores_lookahead_ = true;
  Budget unlimited;
  begin_set(kEndOfInput);
  close_set(unlimited);
  std::vector<Terminal> expected(could_end ? 1 : 0, kEndOfInput);
  for (const EntryId id : scanning_) {
    expected.push_back(grammar_.symbol_at(entry(id).item).terminal());
  }
  sort_distinct(expected);
  return expected;
}

void EarleyChart::begin_set(Terminal lookahead) {
  set_ = ++scratch_.last_set;
  lookahead_ = lookahead;
  set_start_ = entries_.size();
  first_call_ = CallId(calls_.size());
  indexed_ = 0;
  scanning_.clear();
  if (position_ == 0) {
    predict(start_);
  }
  for (const EntryId id : scanned_) {
    advance(id, kNoEntry);
  }
}

bool EarleyChart::close_set(Budget& budget) {
  for (std::size_t index = set_start_; index < entries_.size(); ++index) {
    process(EntryId(index));
    if (!budget.spend(1 + std::exchange(work_, 0)) || entries_.size() > kEntryLimit) {
      return false;
    }
  }
  return true;
}

// A call's only waiting entry belongs to one that was linked before, whose top is therefore known.
bool EarleyChart::link_chain(CallId id) {
  const EntryId waiting = call(id).first_waiting;
  if (id == kRootCall || entry(waiting).next_waiting != kNoEntry ||
      !facts_[entry(waiting).item.next()].is_finished) {
    return false;
  }
  calls_[id.index()].top = call(entry(waiting).call).top;
  return true;
}

// A copying collector (Cheney). Of a call within a chain only the top is needed, and not who waits for it.
[[gnu::noinline]] void EarleyChart::forget_the_past() {
  std::vector<CallId> kept_calls{kRootCall};
  std::vector<CallId> new_ids(calls_.size(), kRootCall);
  const auto keep_call = [&](CallId id) {
    if (id != kRootCall && new_ids[id.index()] == kRootCall) {
      new_ids[id.index()] = CallId(kept_calls.size());
      kept_calls.push_back(id);
    }
    return new_ids[id.index()];
  };
  std::vector<Entry> entries;
  const auto keep_entry = [&](EntryId id, EntryId next_waiting) {
    entries.push_back({entry(id).item, keep_call(entry(id).call), Way(), next_waiting});
    return EntryId(entries.size() - 1);
  };
  for (EntryId& id : scanning_) {
    id = keep_entry(id, kNoEntry);
  }
  std::vector<Call> calls;
  while (calls.size() < kept_calls.size()) {
    const CallId id = kept_calls[calls.size()];
    Call copy{.top = keep_call(call(id).top)};
    EntryId waiting = call(id).top == id ? call(id).first_waiting : kNoEntry;
    for (; waiting != kNoEntry; waiting = entry(waiting).next_waiting) {
      copy.first_waiting = keep_entry(waiting, copy.first_waiting);
    }
    calls.push_back(copy);
  }
  entries_.assign(entries.begin(), entries.end());
  calls_.assign(calls.begin(), calls.end());
  if (merger_) {
    merger_->keep_only(kept_calls);
  }
}

void EarleyChart::let_wait(EntryId id, CallId callee) {
  entries_[id.index()].next_waiting = std::exchange(calls_[callee.index()].first_waiting, id);
}

[[gnu::noinline]] void EarleyChart::merge_set() {
  std::vector<Waiter> scanning;
  for (const EntryId id : scanning_) {
    scanning.push_back(as_waiter(id));
  }
  work_ += merger_->merge_set({first_call_, CallId(calls_.size())}, scanning);
  scanning_.clear();
  for (const Waiter& waiter : scanning) {
    scanning_.emplace_back(waiter.number);
  }
}

void EarleyChart::list_waiters(CallId id, std::size_t most, std::vector<Waiter>& waiters) const {
  waiters.clear();
  for (EntryId at = call(id).first_waiting; at != kNoEntry && waiters.size() < most;
       at = entry(at).next_waiting) {
    waiters.push_back(as_waiter(at));
  }
}

void EarleyChart::set_waiters(CallId id, std::span<const Waiter> waiters) {
  calls_[id.index()].first_waiting = kNoEntry;
  for (const Waiter& waiter : waiters) {
    if (waiter.tail) {
      entries_.push_back(
          {waiter.item.core, waiter.item.call, {EntryId(waiter.number), EntryId(*waiter.tail)}});
    }
    let_wait(EntryId(waiter.tail ? entries_.size() - 1 : waiter.number), id);
  }
}

bool EarleyChart::can_start(Item item) const {
  const TerminalSet& first = *facts_[item].first;
  return ignores_lookahead_ ? !first.empty() : first.contains(lookahead_);
}

void EarleyChart::process(EntryId id) {
  const Symbol symbol = grammar_.symbol_at(entry(id).item);
  if (symbol == kEndOfInput) {
    complete(id);
    return;
  }
  if (symbol.is_terminal()) {
    scanning_.push_back(id);
    return;
  }
  const bool is_nullable = sets_.is_nullable(symbol);
  if (!is_nullable || ignores_lookahead_ || sets_.first(symbol).contains(lookahead_)) {
    let_wait(id, predict(symbol.nonterminal()));
  }
  if (is_nullable) {
    advance(id, kNoEntry);
  }
}

CallId EarleyChart::predict(Nonterminal symbol) {
  Stamped<CallId>& prediction = scratch_.predictions[symbol];
  if (prediction.set != set_) {
    prediction = {set_, CallId(calls_.size())};
    calls_.push_back({.top = prediction.value});
    for (const Production production : grammar_.alternatives(symbol)) {
      if (const Item item = grammar_.first_item(production); can_start(item)) {
        entries_.push_back({.item = item, .call = prediction.value, .way = {}});
      }
    }
    work_ += grammar_.alternatives(symbol).size() / 8;
  }
  return prediction.value;
}

void EarleyChart::complete(EntryId id) {
  if (entry(id).call >= first_call_) {
    return;  // It matched ε, and those who wait for it have stepped over it already.
  }
  Call& top = calls_[call(entry(id).call).top.index()];
  if (top.ended_in_set == set_) {
    if (keeps_second_ways_) {
      second_causes_.try_emplace(top.ended_by, id);
    }
    return;
  }
  top.ended_in_set = set_;
  top.ended_by = id;
  for (EntryId waiting = top.first_waiting; waiting != kNoEntry; waiting = entry(waiting).next_waiting) {
    advance(waiting, id);
    ++work_;
  }
}

void EarleyChart::advance(EntryId from, EntryId cause) {
  const Item item = entry(from).item.next();
  if (!facts_[item].is_nullable && !can_start(item)) {
    return;
  }
  const CallId call = entry(from).call;
  const Way way{.previous = from, .cause = cause};
  if (const EntryId known = find_or_note(item, call); known == kNoEntry) {
    entries_.push_back({.item = item, .call = call, .way = way});
  } else if (keeps_second_ways_) {
    second_ways_.try_emplace(known, way);
  }
}

/// The entry of this set with that item and call. If there is none, notes that it is the next to be added.
EarleyChart::EntryId EarleyChart::find_or_note(Item item, CallId call) {
  Stamped<EntryId>* slot = &scratch_.first_with_item[item];
  if (slot->set == set_ && entry(slot->value).call != call) {
    if (2 * indexed_ >= index_.size()) {
      grow_index();
    }
    slot = &index_slot(item, call);
    indexed_ += slot->set == set_ ? 0U : 1U;
  }
  if (slot->set == set_) {
    return slot->value;
  }
  *slot = {set_, EntryId(entries_.size())};
  return kNoEntry;
}

void EarleyChart::grow_index() {
  constexpr std::size_t kFirstSize = 64;
  const auto old =
      std::exchange(index_, std::vector<Stamped<EntryId>>(std::max(kFirstSize, 2 * index_.size())));
  for (const Stamped<EntryId>& slot : old) {
    if (slot.set == set_) {
      index_slot(entry(slot.value).item, entry(slot.value).call) = slot;
    }
  }
}

EarleyChart::Stamped<EarleyChart::EntryId>& EarleyChart::index_slot(Item item, CallId call) {
  for (std::size_t probe = mix_bits((std::uint64_t{item.index()} << 32U) | call.index());; ++probe) {
    Stamped<EntryId>& slot = index_[probe & (index_.size() - 1)];
    if (slot.set != set_ || (entry(slot.value).item == item && entry(slot.value).call == call)) {
      return slot;
    }
  }
}

}  // namespace gramprobe
