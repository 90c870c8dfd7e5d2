/// Keeps the sets of an Earley parser small where a grammar is ambiguous in a harmless way.
///
/// With `file -> batch file | ε` and `batch -> stmt | stmt batch`, a batch may begin at any statement, so the
/// nth set has n calls of `batch` open. But whichever of them ends, all that follows is the same: they have
/// one future (futures.hpp). And if a tag need not be closed, any of n tags may be the innermost open one,
/// but the future of the last covers the others'. An entry that another covers is dropped, and the same
/// inputs are still accepted. Both grammars then take linear time.
///
/// If a second tree is wanted, two entries must cover one that is dropped. Any input that had a tree through
/// it then has two.
///
/// A *tail* is a waiting entry whose call ends when its callee does. It is replaced by shortcuts to the
/// entries that wait for that call, so that a loop's future is the same in each round.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gramprobe/analysis/prefix/earley_item.hpp"
#include "gramprobe/analysis/prefix/futures.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/digraph.hpp"

namespace gramprobe {

/// Merging makes a set a few times dearer. So a parser starts again with it only when this many entries of
/// one set repeat the item of another, and it has taken some 20 ms.
[[nodiscard]] constexpr bool is_worth_merging(std::size_t repeated_items, std::uint64_t steps) {
  constexpr std::size_t kCrowdedSet = 256;
  constexpr std::uint64_t kStepsBeforeMerging = 2'000'000;
  return repeated_items > kCrowdedSet && steps > kStepsBeforeMerging;
}

/// An entry that stands before a symbol, with the number that its parser knows it by.
struct Waiter {
  EarleyItem item{};
  std::uint32_t number = 0;
  std::optional<std::uint32_t> tail{};  ///< If this is a shortcut, the number of the tail that it skips.
};

/// What merging needs of a parser.
class MergeableCalls {
 public:
  /// The outermost call that must end when this one does (Leo).
  [[nodiscard]] virtual CallId top_of(CallId call) const = 0;

  /// Gives a call whose only caller is a tail the top of that caller, and says whether it did.
  virtual bool link_chain(CallId call) = 0;

  /// Replaces `waiters` by up to `most` of those that wait for the call.
  virtual void list_waiters(CallId call, std::size_t most, std::vector<Waiter>& waiters) const = 0;
  virtual void set_waiters(CallId call, std::span<const Waiter> waiters) = 0;

 protected:
  ~MergeableCalls() = default;
};

class CallMerger {
 public:
  /// Keeps both references. `trees` is how many of an input's trees must stay: 1 or 2.
  CallMerger(const Sets& sets, MergeableCalls& parser, std::size_t trees);

  /// For each set, once it is closed: the calls that it made, and its entries before a token, of which only
  /// the needed ones stay. Returns the steps that it took.
  std::uint64_t merge_set(IdRange<CallId> calls, std::vector<Waiter>& scanning);

  /// The parser has forgotten all calls but these, and numbered them in this order.
  void keep_only(std::span<const CallId> calls);

  [[nodiscard]] std::size_t bytes() const { return futures_.bytes(); }

 private:
  using Future = Futures::Future;
  using Place = Futures::Place;

  /// An entry that may go on, unless others cover it.
  struct Candidate {
    Place place{};
    Waiter waiter{};
    std::size_t covered_by = 0;
  };

  void order_calls(IdRange<CallId> calls);
  [[nodiscard]] bool are_recursive(CallId caller, CallId callee) const;
  [[nodiscard]] bool is_tail(Item item) const;
  void merge_component(std::span<const CallId> calls);
  void thin_out_callers(CallId call);
  void offer_waiting(const Waiter& waiter);
  void offer(const Waiter& waiter);
  [[nodiscard]] std::span<const Candidate> take_needed();
  void add_unless_covered(Candidate candidate, std::size_t first_rival);

  const Sets& sets_;
  MergeableCalls& parser_;
  std::size_t trees_;  ///< So many must cover an entry that is dropped.
  Futures futures_;
  std::vector<Future> future_of_;  ///< By call.
  std::uint64_t offers_ = 0;

  /// The calls of this set, each after its callers, and by offset a number that left-recursive ones share.
  CallId first_call_{};
  std::vector<CallId> order_;
  std::vector<std::uint32_t> components_;

  // Of the component that is being merged, if it is a recursion.
  std::vector<Place> whole_;
  std::vector<Futures::Step> members_;

  // Kept for their storage.
  std::vector<Candidate> candidates_;
  std::vector<Candidate> needed_;
  std::vector<Waiter> waiters_;
  std::vector<Waiter> beyond_;
  std::vector<Waiter> kept_;
  std::vector<Place> places_;
  Digraph callers_;
};

}  // namespace gramprobe
