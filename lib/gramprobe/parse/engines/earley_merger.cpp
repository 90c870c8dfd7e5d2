#include "gramprobe/parse/engines/earley_merger.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

/// Sorting and hashing make an offer or a comparison this many times dearer than an item of the chart.
constexpr std::uint64_t kStepsToMerge = 4;

/// The steps of a future are these two, then the items, then the nonterminals.
constexpr Futures::Step kAccepts{0};
constexpr Futures::Step kEndsItsCall{1};

Futures::Step step_at(std::size_t item) {
  return Futures::Step(2 + item);
}

}  // namespace

std::uint64_t EarleyMerger::merge_set() {
  const std::uint64_t work_before = offers_ + futures_.comparisons();
  future_of_.resize(chart_.calls_.size());
  order_calls();
  for (auto begin = order_.begin(); begin != order_.end();) {
    const auto end =
        std::find_if(begin, order_.end(), [&](CallId call) { return !are_recursive(call, *begin); });
    merge_component({begin, end});
    begin = end;
  }
  for (const EntryId entry : chart_.scanning_) {
    offer(entry);
  }
  chart_.scanning_.clear();
  for (const Candidate& kept : take_needed()) {
    chart_.scanning_.push_back(kept.entry);
  }
  return kStepsToMerge * (offers_ + futures_.comparisons() - work_before);
}

void EarleyMerger::keep_only(std::span<const CallId> calls) {
  std::vector<Future> kept;
  for (const CallId call : calls) {
    kept.push_back(future_of_[call.index()]);
  }
  future_of_ = std::move(kept);
}

void EarleyMerger::order_calls() {
  const CallId first = chart_.first_call_;
  order_.clear();
  callers_.edges.clear();
  callers_.size = chart_.calls_.size() - first.index();
  bool has_later_caller = false;
  for (const CallId call : IdRange<CallId>(first, CallId(chart_.calls_.size()))) {
    order_.push_back(call);
    chart_.for_each_waiting(call, [&](EntryId waiting) {
      if (const CallId caller = chart_.entry(waiting).call; caller >= first) {
        callers_.edges.emplace_back(call.index() - first.index(), caller.index() - first.index());
        has_later_caller = has_later_caller || caller > call;
      }
    });
  }
  if (has_later_caller) {
    components_ = strong_components(callers_).of;
    std::ranges::stable_sort(order_, {},
                             [&](CallId call) { return components_[call.index() - first.index()]; });
  } else {
    components_.resize(order_.size());
    std::iota(components_.begin(), components_.end(), 0U);
  }
}

/// `callee` must be of this set.
bool EarleyMerger::are_recursive(CallId caller, CallId callee) const {
  const CallId first = chart_.first_call_;
  return caller >= first &&
         components_[caller.index() - first.index()] == components_[callee.index() - first.index()];
}

// The futures of left-recursive calls hold each other. So each is told by its symbol and by the whole: the
// future that each call has outside the recursion, and the items that wait within it.
void EarleyMerger::merge_component(std::span<const CallId> calls) {
  if (calls.size() == 1 && chart_.link_chain(calls.front())) {
    future_of_[calls.front().index()] = future_of_[chart_.call(calls.front()).top.index()];
    return;
  }
  whole_.clear();
  for (const CallId call : calls) {
    chart_.for_each_waiting(call, [&](EntryId waiting) {
      if (are_recursive(chart_.entry(waiting).call, call)) {
        whole_.push_back({step_at(chart_.entry(waiting).item.index()), Futures::kNothing});
      }
    });
    future_of_[call.index()] = thin_out_callers(call);
  }
  if (whole_.empty()) {
    return;
  }
  for (const CallId call : calls) {
    whole_.push_back({step_of(call), future_of_[call.index()]});
  }
  sort_distinct(whole_);
  const Future whole = futures_.of(whole_);
  for (const CallId call : calls) {
    const Place place{step_of(call), whole};
    future_of_[call.index()] = futures_.of({&place, 1});
  }
}

/// The step that stands for a left-recursive call, whose list begins with an entry of its recursion.
Futures::Step EarleyMerger::step_of(CallId call) const {
  const Symbol symbol = chart_.grammar_.symbol_at(chart_.entry(chart_.call(call).first_waiting).item);
  return step_at(chart_.grammar_.items().size() + symbol.nonterminal().index());
}

/// Writes the call's list of waiting entries anew. Returns the future of those outside its recursion.
Futures::Future EarleyMerger::thin_out_callers(CallId call) {
  within_.clear();
  chart_.for_each_waiting(call, [&](EntryId waiting) {
    if (are_recursive(chart_.entry(waiting).call, call)) {
      within_.push_back(waiting);
    } else {
      offer_waiting(waiting);
    }
  });
  chart_.calls_[call.index()].first_waiting = EarleyChart::kNoEntry;
  places_.assign(call == EarleyChart::kRootCall ? 1 : 0, {kAccepts, Futures::kNothing});
  for (const Candidate& kept : take_needed()) {
    if (kept.covered_by == 0) {
      places_.push_back(kept.place);
    }
    chart_.let_wait(
        kept.tail == EarleyChart::kNoEntry ? kept.entry : chart_.add_shortcut(kept.tail, kept.entry), call);
  }
  for (const EntryId waiting : within_) {
    chart_.let_wait(waiting, call);
  }
  return futures_.of(places_);
}

// The end of the root must be seen, so no shortcut passes it.
void EarleyMerger::offer_waiting(EntryId waiting) {
  const CallId top = chart_.call(chart_.entry(waiting).call).top;
  if (chart_.is_tail(waiting) && top != EarleyChart::kRootCall &&
      chart_.has_few_waiting(top, enough_ * Futures::kMostPlaces)) {
    chart_.for_each_waiting(top, [&](EntryId beyond) { offer(beyond, waiting); });
  } else {
    offer(waiting);
  }
}

void EarleyMerger::offer(EntryId id, EntryId tail) {
  const EarleyChart::Entry& entry = chart_.entry(id);
  const bool is_waiting_tail = chart_.grammar_.symbol_at(entry.item).is_nonterminal() && chart_.is_tail(id);
  candidates_.push_back(
      {{is_waiting_tail ? kEndsItsCall : step_at(entry.item.index()), future_of_[entry.call.index()]},
       id,
       tail});
  ++offers_;
}

/// In the order of their places; of equal ones the oldest stay. Valid until the next call.
std::span<const EarleyMerger::Candidate> EarleyMerger::take_needed() {
  std::ranges::sort(candidates_, {}, [&](const Candidate& each) {
    return std::tuple(each.place, chart_.entry(each.entry).call, each.entry, each.tail);
  });
  needed_.clear();
  std::size_t first_rival = 0;
  for (const Candidate& candidate : candidates_) {
    if (needed_.empty() || needed_.back().place.step != candidate.place.step) {
      first_rival = needed_.size();
    }
    // Of many rivals it meets only those that may equal it.
    const bool has_many = needed_.size() - first_rival > enough_ * Futures::kMostPlaces;
    add_unless_covered(candidate, has_many ? needed_.size() - enough_ : first_rival);
  }
  candidates_.clear();
  return needed_;
}

/// Its rivals are the last of `needed_`, and take the same step.
void EarleyMerger::add_unless_covered(Candidate candidate, std::size_t first_rival) {
  const auto rivals = needed_.begin() + static_cast<std::ptrdiff_t>(first_rival);
  for (Candidate& rival : std::span(rivals, needed_.end())) {
    if (futures_.covers(rival.place.then, candidate.place.then)) {
      ++candidate.covered_by;
    } else if (futures_.covers(candidate.place.then, rival.place.then)) {
      ++rival.covered_by;
    }
  }
  const auto is_needless = [&](const Candidate& each) { return each.covered_by >= enough_; };
  needed_.erase(std::remove_if(rivals, needed_.end(), is_needless), needed_.end());
  if (!is_needless(candidate)) {
    needed_.push_back(candidate);
  }
}

}  // namespace gramprobe
