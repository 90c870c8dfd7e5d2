/// Keeps the sets of an Earley chart small where a grammar is ambiguous in a harmless way.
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

#include <span>
#include <vector>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/parse/engines/earley_chart.hpp"
#include "gramprobe/parse/engines/futures.hpp"

namespace gramprobe {

class EarleyMerger {
 public:
  using EntryId = EarleyChart::EntryId;
  using CallId = EarleyChart::CallId;

  /// Keeps a reference to `chart`.
  explicit EarleyMerger(EarleyChart& chart) : chart_(chart), enough_(chart.keeps_second_ways_ ? 2 : 1) {}

  /// For each set in turn, once it is closed. Returns the steps that it took.
  std::uint64_t merge_set();

  /// The chart has forgotten all calls but these, and numbered them in this order.
  void keep_only(std::span<const CallId> calls);

  [[nodiscard]] std::size_t bytes() const { return futures_.bytes(); }

 private:
  using Future = Futures::Future;
  using Place = Futures::Place;

  /// An entry that may go on, unless others cover it.
  struct Candidate {
    Place place{};
    EntryId entry{};
    EntryId tail = EarleyChart::kNoEntry;  ///< What a shortcut to the entry would skip.
    std::size_t covered_by = 0;
  };

  void order_calls();
  [[nodiscard]] bool are_recursive(CallId caller, CallId callee) const;
  void merge_component(std::span<const CallId> calls);
  [[nodiscard]] Futures::Step step_of(CallId call) const;
  [[nodiscard]] Future thin_out_callers(CallId call);
  void offer_waiting(EntryId waiting);
  void offer(EntryId id, EntryId tail = EarleyChart::kNoEntry);
  [[nodiscard]] std::span<const Candidate> take_needed();
  void add_unless_covered(Candidate candidate, std::size_t first_rival);

  EarleyChart& chart_;
  std::size_t enough_;  ///< How many must cover an entry that is dropped.
  Futures futures_;
  std::vector<Future> future_of_;  ///< By call.
  std::uint64_t offers_ = 0;

  /// The calls of this set, each after its callers, and by offset a number that left-recursive ones share.
  std::vector<CallId> order_;
  std::vector<std::uint32_t> components_;

  // Kept for their storage.
  std::vector<Candidate> candidates_;
  std::vector<Candidate> needed_;
  std::vector<EntryId> within_;
  std::vector<Place> places_;
  std::vector<Place> whole_;
  Digraph callers_;
};

}  // namespace gramprobe
