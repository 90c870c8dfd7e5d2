/// An Earley recogniser whose state is a value, for trying things out.
///
/// A state is a list of threads, and reading a token makes a new one without changing the old. So a caller
/// can go back, try several continuations, and run some of them side by side by joining their lists. It can
/// also start in the middle of nowhere, to ask whether some tokens can stand in any sentence at all.
///
/// Time: as Earley's parser with Leo's refinement, so constant for each token on LR(k) grammars.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/parse/recovery/thread_set.hpp"

namespace gramprobe {

/// None: what was read starts no sentence.
using Threads = std::vector<Thread>;

class PrefixParser {
 public:
  /// Stands for every token at once.
  static constexpr Terminal kAnyToken{std::numeric_limits<std::uint32_t>::max() / 2};

  /// While it lives, what is read is only a trial: its threads die with it, and their memory is reused.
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

  /// At the beginning of any start rule.
  [[nodiscard]] Threads start() const;

  /// Before any token of any sentence.
  [[nodiscard]] const Threads& anywhere() const { return anywhere_; }

  /// The same places, with whatever may stand around them in any sentence.
  [[nodiscard]] Threads in_any_context(Threads threads) const;

  /// `position` is only remembered, for `open_positions`.
  [[nodiscard]] Threads read(const Threads& threads, Terminal token, std::size_t position = 0);

  /// Reads from `position` on, and returns the first position that cannot be read, or else `limit`. The end
  /// of the input counts as a token, so a `limit` past it is reached only by a whole sentence.
  [[nodiscard]] std::size_t reach(Threads threads, Tokens tokens, std::size_t position, std::size_t limit);

  [[nodiscard]] bool can_end(const Threads& threads);

  /// Ascending, with `kEndOfInput` if the input can end here.
  [[nodiscard]] std::vector<Terminal> expected(const Threads& threads);

  /// Every later place in the productions that are open, as far out as a fixed limit. The tokens that these
  /// can read are the synchronising tokens of panic mode.
  [[nodiscard]] Threads later_places(const Threads& threads);

  /// Descending: the positions before `position` at which a symbol of an open production began, where known.
  [[nodiscard]] std::vector<std::size_t> open_positions(const Threads& threads, std::size_t position);

  [[nodiscard]] bool has_given_up() const;

  /// What the last `read`, `can_end` or `expected` cost, which grows with the threads that it had to wake.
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
    Thread thread;
    Link next;
  };

  void close(const Threads& threads, Terminal lookahead, std::size_t position);
  void add(Thread thread);
  void process(Thread thread);
  CallId predict(Nonterminal symbol);
  void wait_for(CallId call, Thread thread);
  void complete(CallId call);
  void link_chains();
  [[nodiscard]] bool can_start(const TerminalSet& first) const;
  [[nodiscard]] const Waiting& waiting(Link link) const { return waiting_[link.index()]; }

  /// Calls `visit(thread, call)` for the threads that wait for the calls around `threads`, innermost first.
  template <class Visit>
  void for_callers(const Threads& threads, bool skips_tail_calls, const Visit& visit);

  const Sets& sets_;
  const Grammar& grammar_;
  Budget& budget_;
  Terminal reserved_;
  std::vector<Call> calls_;
  std::vector<Waiting> waiting_;
  Threads anywhere_;
  bool is_out_of_memory_ = false;

  // Of the position that is being closed.
  ThreadSet seen_;
  Threads pending_;
  Threads scanning_;
  Terminal lookahead_{};
  std::size_t position_ = 0;
  CallId first_call_{};
  std::uint64_t spent_before_ = 0;
  bool has_ended_ = false;
};

}  // namespace gramprobe
