/// An Earley recogniser whose state is a value, so that error recovery and the scanner can try things out.
///
/// Unlike `EarleyParser` it builds no tree, and reading a token makes a new set without changing the old. So
/// after `( 1 +` a caller can try several tokens, go back, and follow the best side by side by joining their
/// sets. It can also start in mid-sentence, to ask whether `+ )` can stand in any sentence at all.
///
/// Time: as Earley's parser with Leo's refinement, so constant for each token on LR(k) grammars.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <vector>

#include "gramprobe/analysis/prefix/call_merger.hpp"
#include "gramprobe/analysis/prefix/earley_item.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe {

/// Empty if what was read starts no sentence.
using EarleySet = std::vector<EarleyItem>;

class PrefixParser final : private MergeableCalls {
 public:
  /// Stands for every token at once.
  static constexpr Terminal kAnyToken{std::numeric_limits<std::uint32_t>::max() / 2};

  /// While it lives, what is read is only a trial: its items die with it, and their memory is reused.
  class Trial {
   public:
    explicit Trial(PrefixParser& parser);
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;
    ~Trial();

   private:
    PrefixParser& parser_;
    std::size_t calls_;
    std::size_t waiting_;
  };

  /// Keeps both references. Once the budget or the memory is used up, every read fails; see `has_given_up`.
  /// `kAnyToken` does not stand for `reserved`.
  PrefixParser(const Sets& sets, Budget& budget, Terminal reserved = kEndOfInput);

  /// Makes it merge calls (call_merger.hpp), which `is_crowded` says is worth starting again for. Only before
  /// the first read, and only for reading from `start`.
  void merge_calls();
  [[nodiscard]] bool is_crowded() const {
    return !merger_ && is_worth_merging(seen_.repeated(), budget_.spent());
  }

  /// At the beginning of any start rule.
  [[nodiscard]] EarleySet start() const;

  /// Before any token of any sentence.
  [[nodiscard]] const EarleySet& anywhere() const { return anywhere_; }

  /// The same places, with whatever may stand around them in any sentence.
  [[nodiscard]] EarleySet in_any_context(EarleySet items) const;

  /// `position` is only remembered, for `open_positions`.
  [[nodiscard]] EarleySet read(const EarleySet& items, Terminal token, std::size_t position = 0);

  /// Reads from `position` on, and returns the first position that cannot be read, or else `limit`. The end
  /// of the input counts as a token, so a `limit` past it is reached only by a whole sentence.
  [[nodiscard]] std::size_t reach(EarleySet items, Tokens tokens, std::size_t position, std::size_t limit);

  [[nodiscard]] bool can_end(const EarleySet& items);

  /// Ascending, with `kEndOfInput` if the input can end here.
  [[nodiscard]] std::vector<Terminal> expected(const EarleySet& items);

  /// Every later place in the productions that are open, as far out as a fixed limit. The tokens that these
  /// can read are the synchronising tokens of panic mode.
  [[nodiscard]] EarleySet later_places(const EarleySet& items);

  /// Descending: the positions before `position` at which a symbol of an open production began, where known.
  [[nodiscard]] std::vector<std::size_t> open_positions(const EarleySet& items, std::size_t position);

  [[nodiscard]] bool has_given_up() const;

  /// What the last `read`, `can_end` or `expected` cost, which grows with the items that it had to wake.
  [[nodiscard]] std::uint64_t last_steps() const { return budget_.spent() - spent_before_; }

 private:
  /// An entry of `waiting_`.
  using Link = Id<struct WaitingLinkTag>;

  static constexpr Link kNoLink{std::numeric_limits<std::uint32_t>::max()};

  struct Call {
    Link first_waiting = kNoLink;
    CallId top{};  ///< The outermost call that must end when this one does (Leo).
    std::uint32_t position = 0;
    bool ends_sentence = false;
    std::uint64_t ended_in = 0;
  };

  struct Waiting {
    EarleyItem item;
    Link next;
  };

  void close(const EarleySet& items, Terminal lookahead, std::size_t position);
  void add(EarleyItem item);
  void process(EarleyItem item);
  CallId predict(Nonterminal symbol);
  void wait_for(CallId call, EarleyItem item);
  void complete(CallId call);
  void merge_set();
  [[nodiscard]] CallId top_of(CallId call) const override { return calls_[call.index()].top; }
  bool link_chain(CallId call) override;
  void list_waiters(CallId call, std::size_t most, std::vector<Waiter>& waiters) const override;
  void set_waiters(CallId call, std::span<const Waiter> waiters) override;
  [[nodiscard]] bool can_start(const TerminalSet& first) const;
  [[nodiscard]] const Waiting& waiting(Link link) const { return waiting_[link.index()]; }

  /// Calls `visit(item, call)` for the items that wait for the calls around `items`, innermost first.
  template <class Visit>
  void for_callers(const EarleySet& items, bool skips_tail_calls, const Visit& visit);

  const Sets& sets_;
  const Grammar& grammar_;
  Budget& budget_;
  Terminal reserved_;
  std::vector<Call> calls_;
  std::vector<Waiting> waiting_;
  EarleySet anywhere_;
  bool is_out_of_memory_ = false;
  std::unique_ptr<CallMerger> merger_;

  // Of the position that is being closed.
  SeenItems seen_;
  EarleySet pending_;
  EarleySet scanning_;
  Terminal lookahead_{};
  std::size_t position_ = 0;
  CallId first_call_{};
  std::uint64_t spent_before_ = 0;
  bool has_ended_ = false;
};

}  // namespace gramprobe
