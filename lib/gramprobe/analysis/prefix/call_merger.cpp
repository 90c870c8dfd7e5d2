#include "gramprobe/analysis/prefix/call_merger.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

/// Sorting and hashing make an offer or a comparison this many times dearer than an item of the chart.
constexpr std::uint64_t kStepsToMerge = 4;

constexpr std::size_t kAllWaiters = std::numeric_limits<std::size_t>::max();

/// The steps of a future are these two, then the items, then the nonterminals.
constexpr Futures::Step kAccepts{0};
constexpr Futures::Step kEndsItsCall{1};

Futures::Step step_at(std::size_t item) {
  return Futures::Step(2 + item);
}

}  // namespace

CallMerger::CallMerger(const Sets& sets, MergeableCalls& parser, std::size_t trees)
    : sets_(sets), parser_(parser), trees_(trees), places_{{kAccepts, Futures::kNothing}} {
  future_of_.push_back(futures_.of(places_));
}

std::uint64_t CallMerger::merge_set(IdRange<CallId> calls, std::vector<Waiter>& scanning) {
  const std::uint64_t work_before = offers_ + futures_.comparisons();
  first_call_ = *calls.begin();
  future_of_.resize(first_call_.index() + calls.size());
  order_calls(calls);
  for (auto begin = order_.begin(); begin != order_.end();) {
    const auto end =
        std::find_if(begin, order_.end(), [&](CallId call) { return !are_recursive(call, *begin); });
    merge_component({begin, end});
    begin = end;
  }
  for (const Waiter& waiter : scanning) {
    offer(waiter);
  }
  scanning.clear();
  for (const Candidate& needed : take_needed()) {
    scanning.push_back(needed.waiter);
  }
  return kStepsToMerge * (offers_ + futures_.comparisons() - work_before);
}

void CallMerger::keep_only(std::span<const CallId> calls) {
  std::vector<Future> kept;
  for (const CallId call : calls) {
    kept.push_back(future_of_[call.index()]);
  }
  future_of_ = std::move(kept);
}

void CallMerger::order_calls(IdRange<CallId> calls) {
  const auto offset_of = [&](CallId call) { return call.index() - first_call_.index(); };
  order_.clear();
  callers_.edges.clear();
  callers_.size = calls.size();
  bool has_later_caller = false;
  for (const CallId call : calls) {
    order_.push_back(call);
    parser_.list_waiters(call, kAllWaiters, waiters_);
    for (const Waiter& waiter : waiters_) {
      if (waiter.item.call >= first_call_) {
        callers_.edges.emplace_back(offset_of(call), offset_of(waiter.item.call));
        has_later_caller = has_later_caller || waiter.item.call > call;
      }
    }
  }
  if (has_later_caller) {
    components_ = strong_components(callers_).of;
    std::ranges::stable_sort(order_, {}, [&](CallId call) { return components_[offset_of(call)]; });
  } else {
    components_.resize(order_.size());
    std::iota(components_.begin(), components_.end(), 0U);
  }
}

/// `callee` must be of this set.
bool CallMerger::are_recursive(CallId caller, CallId callee) const {
  return caller >= first_call_ && components_[caller.index() - first_call_.index()] ==
                                      components_[callee.index() - first_call_.index()];
}

bool CallMerger::is_tail(Item item) const {
  return sets_.grammar().symbol_at(item).is_nonterminal() && sets_.is_nullable_after(item.next()) &&
         sets_.first_after(item.next()).empty();
}

// The futures of left-recursive calls hold each other. So each is told by its symbol and by the whole: the
// future that each call has outside the recursion, and the items that wait within it.
void CallMerger::merge_component(std::span<const CallId> calls) {
  if (calls.size() == 1 && parser_.link_chain(calls.front())) {
    future_of_[calls.front().index()] = future_of_[parser_.top_of(calls.front()).index()];
    return;
  }
  whole_.clear();
  members_.clear();
  for (const CallId call : calls) {
    thin_out_callers(call);
  }
  if (whole_.empty()) {
    return;
  }
  sort_distinct(whole_);
  const Future whole = futures_.of(whole_);
  for (std::size_t index = 0; index < calls.size(); ++index) {
    places_.assign(1, {members_[index], whole});
    future_of_[calls[index].index()] = futures_.of(places_);
  }
}

/// Gives the call the future that it has outside its recursion, and adds its part to the whole.
void CallMerger::thin_out_callers(CallId call) {
  kept_.clear();
  parser_.list_waiters(call, kAllWaiters, waiters_);
  for (const Waiter& waiter : waiters_) {
    if (are_recursive(waiter.item.call, call)) {
      kept_.push_back(waiter);
      whole_.push_back({step_at(waiter.item.core.index()), Futures::kNothing});
    } else {
      offer_waiting(waiter);
    }
  }
  const bool is_recursive = !kept_.empty();
  places_.assign(call == kRootCall ? 1 : 0, {kAccepts, Futures::kNothing});
  for (const Candidate& needed : take_needed()) {
    kept_.push_back(needed.waiter);
    if (needed.covered_by == 0) {
      places_.push_back(needed.place);
    }
  }
  parser_.set_waiters(call, kept_);
  future_of_[call.index()] = futures_.of(places_);
  if (is_recursive) {
    const Nonterminal symbol = sets_.grammar().symbol_at(kept_.front().item.core).nonterminal();
    members_.push_back(step_at(sets_.grammar().items().size() + symbol.index()));
    whole_.push_back({members_.back(), future_of_[call.index()]});
  }
}

// The end of the root must be seen, so no shortcut passes it.
void CallMerger::offer_waiting(const Waiter& waiter) {
  const std::size_t most = trees_ * Futures::kMostPlaces;
  beyond_.clear();
  if (const CallId top = parser_.top_of(waiter.item.call); top != kRootCall && is_tail(waiter.item.core)) {
    parser_.list_waiters(top, most + 1, beyond_);
  }
  if (beyond_.empty() || beyond_.size() > most) {
    offer(waiter);
    return;
  }
  for (const Waiter& each : beyond_) {
    offer({each.item, each.number, waiter.number});
  }
}

void CallMerger::offer(const Waiter& waiter) {
  const Futures::Step step = is_tail(waiter.item.core) ? kEndsItsCall : step_at(waiter.item.core.index());
  candidates_.push_back({{step, future_of_[waiter.item.call.index()]}, waiter});
  ++offers_;
}

/// In the order of their places; of equal ones the oldest stay. Valid until the next call.
std::span<const CallMerger::Candidate> CallMerger::take_needed() {
  std::ranges::sort(candidates_, {}, [](const Candidate& each) {
    return std::tuple(each.place, each.waiter.item.call, each.waiter.number, each.waiter.tail);
  });
  needed_.clear();
  std::size_t first_rival = 0;
  for (const Candidate& candidate : candidates_) {
    if (needed_.empty() || needed_.back().place.step != candidate.place.step) {
      first_rival = needed_.size();
    }
    // Of many rivals it meets only those that may equal it.
    const bool has_many = needed_.size() - first_rival > trees_ * Futures::kMostPlaces;
    add_unless_covered(candidate, has_many ? needed_.size() - trees_ : first_rival);
  }
  candidates_.clear();
  return needed_;
}

/// Its rivals are the last of `needed_`, and take the same step.
void CallMerger::add_unless_covered(Candidate candidate, std::size_t first_rival) {
  const auto rivals = needed_.begin() + static_cast<std::ptrdiff_t>(first_rival);
  for (Candidate& rival : std::span(rivals, needed_.end())) {
    if (futures_.covers(rival.place.then, candidate.place.then)) {
      ++candidate.covered_by;
    } else if (futures_.covers(candidate.place.then, rival.place.then)) {
      ++rival.covered_by;
    }
  }
  const auto is_needless = [&](const Candidate& each) { return each.covered_by >= trees_; };
  needed_.erase(std::remove_if(rivals, needed_.end(), is_needless), needed_.end());
  if (!is_needless(candidate)) {
    needed_.push_back(candidate);
  }
}

}  // namespace gramprobe
