#include "gramprobe/parse/engines/futures.hpp"

#include <algorithm>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

/// A list of lists has a few. More come of an ambiguity that merging cannot cure, and copying them at each
/// call would only add to its cost.
constexpr std::size_t kMostPlaces = 32;

/// The words of a signature that are no item.
constexpr std::uint32_t kNoItemWord = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint32_t kAcceptWord = kNoItemWord - 1;
constexpr std::uint32_t kMemberWord = kNoItemWord - 2;

}  // namespace

std::vector<Futures::CallId> Futures::add_set(IdRange<CallId> calls) {
  std::vector<CallId> order;
  const std::size_t first = known_.size();
  Digraph callers{calls.size()};
  bool has_later_caller = false;
  for (const CallId call : calls) {
    order.push_back(call);
    known_.add({.recursion = call});
    for (const EntryId waiting : chart_.waiting_for(call)) {
      if (const CallId caller = chart_.entry(waiting).call; caller.index() >= first) {
        callers.edges.emplace_back(call.index() - first, caller.index() - first);
        has_later_caller = has_later_caller || caller > call;
      }
    }
  }
  const Components components = has_later_caller ? strong_components(callers) : Components();
  const auto component_of = [&](CallId call) {
    return has_later_caller ? components.of[call.index() - first] : call.index();
  };
  std::ranges::stable_sort(order, {}, component_of);
  for (auto begin = order.begin(); begin != order.end();) {
    const auto end = std::find_if(begin, order.end(),
                                  [&](CallId call) { return component_of(call) != component_of(*begin); });
    std::for_each(begin, end, [&](CallId call) { known_[call].recursion = *begin; });
    if (std::ranges::any_of(chart_.waiting_for(*begin),
                            [&](EntryId each) { return is_within(each, *begin); })) {
      std::vector members(begin, end);
      add_recursion(members);
    } else {
      add_call(*begin);
    }
    begin = end;
  }
  return order;
}

bool Futures::is_within(EntryId waiting, CallId callee) const {
  return known_[chart_.entry(waiting).call].recursion == known_[callee].recursion;
}

std::span<const Futures::Place> Futures::places_after(EntryId waiting) {
  const Item next = chart_.entry(waiting).item.next();
  const Future future = known_[chart_.entry(waiting).call].future;
  one_place_ = {next, future};
  return facts_[next].is_finished ? std::span<const Place>(places_of_[future])
                                  : std::span<const Place>(&one_place_, 1);
}

/// Appends to `words_` the places outside its recursion, and leaves them in `places_`.
void Futures::write_places_of(CallId call) {
  places_.clear();
  for (const EntryId waiting : chart_.waiting_for(call)) {
    if (!is_within(waiting, call)) {
      std::ranges::copy(places_after(waiting), std::back_inserter(places_));
    }
  }
  sort_distinct(places_);
  for (const Place& place : places_) {
    words_.insert(words_.end(), {place.item ? place.item->index() : kNoItemWord, place.future.index()});
  }
  if (call == EarleyChart::kRootCall) {
    words_.insert(words_.end(), {kAcceptWord, 0});
  }
}

Futures::Future Futures::intern_words() {
  const auto [number, is_new] = signatures_.add(words_);
  if (is_new) {
    places_of_.add({{std::nullopt, Future(number)}});
  }
  return Future(number);
}

void Futures::add_call(CallId call) {
  words_.clear();
  write_places_of(call);
  const std::size_t futures = places_of_.size();
  known_[call].future = intern_words();
  if (places_of_.size() > futures && places_.size() <= kMostPlaces && call != EarleyChart::kRootCall) {
    places_of_[known_[call].future] = places_;
  }
}

/// These futures hold each other, so they are told by the shape of the whole. Within a set an item says whose
/// call it is of.
void Futures::add_recursion(std::span<CallId> calls) {
  const auto symbol_of = [&](CallId call) {
    return grammar_.symbol_at(chart_.entry(chart_.call(call).first_waiting).item);
  };
  std::ranges::sort(calls, {}, symbol_of);
  words_.clear();
  for (const CallId call : calls) {
    words_.insert(words_.end(), {kMemberWord, symbol_of(call).index()});
    write_places_of(call);
    for (const EntryId waiting : chart_.waiting_for(call)) {
      if (is_within(waiting, call)) {
        words_.insert(words_.end(), {chart_.entry(waiting).item.index(), kMemberWord});
      }
    }
  }
  const Future whole = intern_words();
  for (const CallId call : calls) {
    words_ = {kMemberWord, symbol_of(call).index(), whole.index()};
    known_[call].future = intern_words();
  }
}

void Futures::drop_needless(std::vector<EntryId>& entries, std::optional<CallId> callee) {
  if (entries.size() < 2) {
    return;
  }
  // If two are kept, the call then has more places than either, so a chain of such calls is short.
  std::ranges::stable_sort(entries, std::greater(), [&](EntryId each) { return places_after(each).size(); });
  std::vector<std::pair<Place, std::size_t>> offers;
  std::vector<bool> is_needed(entries.size());
  for (std::size_t index = 0; index < entries.size(); ++index) {
    is_needed[index] = callee && is_within(entries[index], *callee);
    for (const Place& place : is_needed[index] ? std::span<const Place>() : places_after(entries[index])) {
      offers.emplace_back(place, index);
    }
  }
  std::sort(offers.begin(), offers.end());
  for (std::size_t index = 0; index < offers.size(); ++index) {
    if (index == 0 || offers[index - 1].first != offers[index].first) {
      is_needed[offers[index].second] = true;
    }
  }
  std::size_t index = 0;
  std::erase_if(entries, [&](EntryId /*entry*/) { return !is_needed[index++]; });
}

}  // namespace gramprobe
