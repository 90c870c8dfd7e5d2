/// The chart of one Earley parse.
///
/// An item does not name the position where it began, but its *call*: the prediction of its nonterminal at
/// that position. A call lists the entries that wait for it, so completing one needs no search.
///
/// If no tree is wanted, the chart now and then forgets all that the last set does not lead back to. Its
/// memory then grows with the depth of the input, and not with its length.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <unordered_map>
#include <vector>

#include "gramprobe/analysis/prefix/call_merger.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe {

class EarleyChart final : private MergeableCalls {
 public:
  using EntryId = Id<struct EarleyEntryTag>;

  static constexpr EntryId kNoEntry{std::numeric_limits<std::uint32_t>::max()};
  static constexpr std::size_t kEntryLimit = 32'000'000;

  /// One way to arrive at an entry. First ways lead only to older entries, so following them ends.
  struct Way {
    EntryId previous = kNoEntry;  ///< The entry one symbol to the left.
    EntryId cause = kNoEntry;     ///< The finished entry under that symbol; none for a token or for ε.
  };

  struct Entry {
    Item item;
    CallId call;
    Way way;
    EntryId next_waiting = kNoEntry;
  };

  struct Call {
    EntryId first_waiting = kNoEntry;

    /// The outermost call that must end when this one does. The calls between get no entries (Leo).
    CallId top{};
    std::uint32_t ended_in_set = 0;
    EntryId ended_by = kNoEntry;
  };

  EarleyChart(const Sets& sets, const IdVector<Item, EarleyParser::ItemFacts>& facts, Want want,
              EarleyParser::Merges merges);

  /// Whether `fill` gave up since merging may pay.
  [[nodiscard]] bool is_crowded() const { return is_crowded_; }

  /// After a rejection, `position()` is the first token that no sentence has there.
  Verdict fill(Nonterminal start, Tokens tokens, Budget& budget);

  [[nodiscard]] std::size_t position() const { return position_; }

  /// After a rejection, the tokens that could have come. Rebuilds the last set without its lookahead.
  [[nodiscard]] std::vector<Terminal> expected_tokens();

  /// The finished entry under the start symbol, after tokens were accepted.
  [[nodiscard]] EntryId root() const { return call(kRootCall).ended_by; }
  [[nodiscard]] const Entry& entry(EntryId id) const { return entries_[id.index()]; }
  [[nodiscard]] const Call& call(CallId id) const { return calls_[id.index()]; }

  /// A shortcut is a copy of a waiting entry, which merging has put in the place of a tail. Its way holds the
  /// entry that it copies as `previous`, and the tail as `cause`.
  [[nodiscard]] bool is_shortcut(EntryId id) const {
    return entry(id).way.previous != kNoEntry && entry(entry(id).way.previous).item == entry(id).item;
  }

  [[nodiscard]] const std::unordered_map<EntryId, Way>& second_ways() const { return second_ways_; }

  /// From the entry that first ended a call to another that ended it at the same token.
  [[nodiscard]] const std::unordered_map<EntryId, EntryId>& second_causes() const { return second_causes_; }

 private:
  /// Valid only for the set whose number it carries, so nothing is cleared between sets.
  template <class Value>
  struct Stamped {
    std::uint32_t set = 0;
    Value value{};
  };

  /// Tables as large as the grammar. A thread keeps them from parse to parse, and goes on numbering its sets,
  /// so a short input costs little however large the grammar is.
  struct Scratch {
    std::uint32_t last_set = 0;
    IdVector<Nonterminal, Stamped<CallId>> predictions{};

    /// Finds duplicates: most items occur once in a set, and only the others go into `index_`.
    IdVector<Item, Stamped<EntryId>> first_with_item{};
  };

  static Scratch& scratch_for(const Grammar& grammar);
  void begin_set(Terminal lookahead);
  bool close_set(Budget& budget);
  void merge_set();
  void forget_the_past();
  void let_wait(EntryId id, CallId callee);
  void process(EntryId id);
  CallId predict(Nonterminal symbol);
  void complete(EntryId id);
  void advance(EntryId from, EntryId cause);
  EntryId find_or_note(Item item, CallId call);
  void grow_index();
  [[nodiscard]] Stamped<EntryId>& index_slot(Item item, CallId call);
  [[nodiscard]] bool can_start(Item item) const;
  [[nodiscard]] bool can_end() const;

  [[nodiscard]] CallId top_of(CallId id) const override { return call(id).top; }
  bool link_chain(CallId id) override;
  void list_waiters(CallId id, std::size_t most, std::vector<Waiter>& waiters) const override;
  void set_waiters(CallId id, std::span<const Waiter> waiters) override;
  [[nodiscard]] Waiter as_waiter(EntryId id) const { return {{entry(id).item, entry(id).call}, id.index()}; }

  const Sets& sets_;
  const Grammar& grammar_;
  const IdVector<Item, EarleyParser::ItemFacts>& facts_;
  bool keeps_ways_;
  bool keeps_second_ways_;
  std::optional<CallMerger> merger_;
  bool is_crowded_ = false;

  std::vector<Entry> entries_;
  std::vector<Call> calls_;
  std::unordered_map<EntryId, Way> second_ways_;
  std::unordered_map<EntryId, EntryId> second_causes_;

  Nonterminal start_{};
  std::size_t position_ = 0;
  std::uint32_t set_ = 0;
  Terminal lookahead_{};
  bool ignores_lookahead_ = false;
  std::size_t set_start_ = 0;
  CallId first_call_{};
  std::uint64_t work_ = 0;
  std::vector<EntryId> scanned_;   ///< Entries of the set before, which read its token.
  std::vector<EntryId> scanning_;  ///< Entries of this set that stand before a token that may come.
  Scratch& scratch_;
  std::vector<Stamped<EntryId>> index_;
  std::size_t indexed_ = 0;
};

}  // namespace gramprobe
