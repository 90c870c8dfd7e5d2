/// Which calls of an Earley chart will do the same when they end.
///
/// With `file -> batch file | ε` and `batch -> stmt | stmt batch`, a batch may begin at any statement, so the
/// nth set has n calls of `batch` open. But whichever of them ends, all that follows is the same. The
/// *future* of a call is the set of places that its end leads to: each an item, with the future of that
/// item's call. A caller that ends with it adds its own places instead. Equal sets get one number.
///
/// An entry whose places others have too can be dropped, and the same inputs are still accepted. Such a list
/// of lists then takes linear time. Time: linear in the waiting entries, as a set of places is kept small.
#pragma once

#include <span>
#include <vector>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/parse/engines/earley_chart.hpp"

namespace gramprobe {

class Futures {
 public:
  using EntryId = EarleyChart::EntryId;
  using CallId = EarleyChart::CallId;

  /// Keeps all three references.
  Futures(const Grammar& grammar, const IdVector<Item, EarleyParser::ItemFacts>& facts,
          const EarleyChart& chart)
      : grammar_(grammar), facts_(facts), chart_(chart) {}

  /// Finds the futures of the calls of one set, which must be the next. Returns those calls, with each after
  /// its callers, except in left recursion.
  [[nodiscard]] std::vector<CallId> add_set(IdRange<CallId> calls);

  /// Drops each of `entries` that leads nowhere but where others lead; of equal ones the first stays. All
  /// stand before one symbol. One that is left-recursive with `callee` stays.
  void drop_needless(std::vector<EntryId>& entries, std::optional<CallId> callee);

 private:
  using Future = Id<struct FutureTag>;

  /// With no item it stands for all that the future does, whatever that is.
  struct Place {
    std::optional<Item> item{};
    Future future{};
    friend auto operator<=>(const Place&, const Place&) = default;
  };

  struct Known {
    Future future{};
    CallId recursion{};  ///< The first of the calls that are left-recursive with it; or itself.
  };

  [[nodiscard]] bool is_within(EntryId waiting, CallId callee) const;
  [[nodiscard]] std::span<const Place> places_after(EntryId waiting);
  void write_places_of(CallId call);
  void add_call(CallId call);
  void add_recursion(std::span<CallId> calls);
  Future intern_words();

  const Grammar& grammar_;
  const IdVector<Item, EarleyParser::ItemFacts>& facts_;
  const EarleyChart& chart_;
  IdVector<CallId, Known> known_;
  TupleSet signatures_;
  IdVector<Future, std::vector<Place>> places_of_;

  // Kept for their storage.
  Place one_place_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> words_;
};

}  // namespace gramprobe
