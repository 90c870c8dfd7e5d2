/// The chart of one Earley parse.
///
/// An item does not name the position where it began, but its *call*: the prediction of its nonterminal at
/// that position. A call lists the entries that wait for it, so completing one needs no search.
#pragma once

#include <cstdint>
#include <limits>
#include <unordered_map>
#include <vector>

#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe {

class Futures;

class EarleyChart {
 public:
  using EntryId = Id<struct EarleyEntryTag>;
  using CallId = Id<struct EarleyCallTag>;

  static constexpr EntryId kNoEntry{std::numeric_limits<std::uint32_t>::max()};
  static constexpr CallId kRootCall{0};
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

  /// Whether entries with the same future are merged (futures.hpp), and which of them then stays.
  enum class Merging : std::uint8_t { Never, NotUnlessCrowded, KeepingOldest, KeepingNewest };

  EarleyChart(const Sets& sets, const IdVector<Item, EarleyParser::ItemFacts>& facts, bool keeps_second_ways,
              Merging merging);

  /// Whether `fill` gave up since merging may pay; and whether that has dropped an entry.
  [[nodiscard]] bool is_crowded() const { return is_crowded_; }
  [[nodiscard]] bool has_merged() const { return has_merged_; }

  /// After a rejection, `position()` is the first token that no sentence has there.
  Verdict fill(Nonterminal start, Tokens tokens, Budget& budget);

  [[nodiscard]] std::size_t position() const { return position_; }

  /// After a rejection, the tokens that could have come. Rebuilds the last set without its lookahead.
  [[nodiscard]] std::vector<Terminal> expected_tokens();

  /// The finished entry under the start symbol, after tokens were accepted.
  [[nodiscard]] EntryId root() const { return call(kRootCall).ended_by; }
  [[nodiscard]] const Entry& entry(EntryId id) const { return entries_[id.index()]; }
  [[nodiscard]] const Call& call(CallId id) const { return calls_[id.index()]; }
  [[nodiscard]] std::vector<EntryId> waiting_for(CallId id) const;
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
  void link_chain(CallId id);
  void merge_set(Futures& futures);
  void process(EntryId id);
  CallId predict(Nonterminal symbol);
  void complete(EntryId id);
  void advance(EntryId from, EntryId cause);
  EntryId find_or_note(Item item, CallId call);
  void grow_index();
  [[nodiscard]] Stamped<EntryId>& index_slot(Item item, CallId call);
  [[nodiscard]] bool can_start(Item item) const;
  [[nodiscard]] bool can_end() const;

  const Sets& sets_;
  const Grammar& grammar_;
  const IdVector<Item, EarleyParser::ItemFacts>& facts_;
  bool keeps_second_ways_;
  Merging merging_;
  bool is_crowded_ = false;
  bool has_merged_ = false;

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
