#include "gramprobe/parse/antlr/first_tree.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {
namespace {

/// The search keeps about 100 bytes for each link, so this is some 3 GB.
constexpr std::size_t kMostTrailLinks = 30'000'000;

/// Calls are looked up near where the search stands, so a table for so many positions stays in the cache.
constexpr std::size_t kPositionsPerTable = 64;

/// The same for the places that a call has visited.
constexpr std::size_t kCallsPerTable = 32;

class FirstTreeSearch {
 public:
  FirstTreeSearch(const AntlrRewrite& rewrite, Tokens tokens, Budget& budget)
      : rewrite_(rewrite),
        grammar_(rewrite.grammar()),
        tokens_(tokens),
        budget_(budget),
        tables_(tokens.size() / kPositionsPerTable + 1) {}

  std::optional<Derivation> run(Nonterminal start) && {
    resume(find_call(start, 0, 0));
    while (!running_.empty() && !whole_) {
      if (is_left_recursive_ || !budget_.spend() || links_.size() > kMostTrailLinks) {
        return std::nullopt;
      }
      if (current().threads == kNoThread) {
        pause();
      } else if (const Thread thread = pop(); thread.taken == kNoEnd) {
        advance(thread.item, thread.position, thread.trail);
      } else {
        take_next_end(thread);
      }
    }
    return whole_ ? flattened(*whole_) : std::nullopt;
  }

 private:
  using Call = Id<struct FirstTreeCallTag>;
  using ThreadId = Id<struct FirstTreeThreadTag>;
  using EndId = Id<struct FirstTreeEndTag>;

  /// What a call has done so far, as a list from the last step back. Trail 0 is empty.
  using Trail = Id<struct TrailTag>;

  static constexpr Call kRoot{0};
  static constexpr ThreadId kNoThread{0};
  static constexpr EndId kNoEnd{0};

  struct Link {
    Trail before{};
    Trail callee{};  ///< If it is empty, the step takes `production`.
    Production production{};
  };

  /// A way through a call that is still to be tried.
  struct Thread {
    Item item{};
    std::uint32_t position = 0;
    Trail trail{};
    Call callee{};
    EndId taken = kNoEnd;  ///< If it waits for `callee`, the last end that it has had from there.
    ThreadId next = kNoThread;
  };

  struct End {
    std::uint32_t position = 0;
    Trail trail{};
    EndId next = kNoEnd;
  };

  struct CallInfo {
    std::uint32_t level = 0;
    EndId before_ends{};  ///< The head of its list, which is no end itself.
    EndId last_end{};
    ThreadId threads = kNoThread;  ///< A stack, in the order of trying.
    bool is_running = false;
    bool has_forked = false;  ///< Until then no visit is noted, since one thread cannot meet another.
  };

  struct CallTable {
    TupleSet keys{};
    std::vector<Call> calls{};
  };

  enum class Place : std::uint8_t { Return, Jump, End };

  [[nodiscard]] Terminal token_at(std::uint32_t position) const {
    return position < tokens_.size() ? tokens_[position] : kEndOfInput;
  }

  CallInfo& current() { return calls_[running_.back()]; }

  void resume(Call call) {
    running_.push_back(call);
    current().is_running = true;
  }

  void pause() {
    current().is_running = false;
    running_.pop_back();
  }

  void push(Thread thread) {
    const ThreadId id = free_threads_ == kNoThread
                            ? threads_.add({})
                            : std::exchange(free_threads_, threads_[free_threads_].next);
    thread.next = std::exchange(current().threads, id);
    threads_[id] = thread;
  }

  Thread pop() {
    const ThreadId id = current().threads;
    current().threads = std::exchange(threads_[id].next, std::exchange(free_threads_, id));
    return threads_[id];
  }

  bool is_first_visit(Place place, std::uint32_t index, std::uint32_t position) {
    current().has_forked = current().has_forked || current().threads != kNoThread;
    const std::uint32_t call = running_.back().index();
    return !current().has_forked || visits_[call / kCallsPerTable]
                                        .add({call, static_cast<std::uint32_t>(place), index, position})
                                        .is_new;
  }

  /// A new one has its first threads, and has not run.
  Call find_call(Nonterminal symbol, std::uint32_t level, std::uint32_t position) {
    CallTable& table = tables_[position / kPositionsPerTable];
    const auto [number, is_new] = table.keys.add({symbol.index(), level, position});
    if (is_new) {
      const EndId head = ends_.add({});
      table.calls.push_back(calls_.add({.level = level, .before_ends = head, .last_end = head}));
      visits_.resize(calls_.size() / kCallsPerTable + 1);
      resume(table.calls.back());
      choose(symbol, position, Trail());
      pause();
    }
    return table.calls[number];
  }

  void choose(Nonterminal symbol, std::uint32_t position, Trail trail) {
    rewrite_.choices_for(symbol, current().level, token_at(position), choices_);
    for (std::size_t index = choices_.size(); index-- > 0;) {
      const Trail longer = links_.add({.before = trail, .production = choices_[index]});
      push({grammar_.first_item(choices_[index]), position, longer});
    }
  }

  void advance(Item item, std::uint32_t position, Trail trail) {
    Symbol symbol = grammar_.symbol_at(item);
    while (symbol.is_terminal() && symbol != kEndOfInput) {
      if (symbol != token_at(position)) {
        return;
      }
      item = item.next();
      ++position;
      symbol = grammar_.symbol_at(item);
    }
    if (symbol == kEndOfInput) {
      end(position, trail);
    } else if (!grammar_.is_complete(item.next())) {
      const Call callee = find_call(symbol.nonterminal(), rewrite_.call_level(item), position);
      push({item, position, trail, callee, calls_[callee].before_ends});
    } else if (is_first_visit(Place::Jump, symbol.index(), position)) {
      choose(symbol.nonterminal(), position, trail);
    }
  }

  void end(std::uint32_t position, Trail trail) {
    if (running_.back() == kRoot) {
      whole_ = position == tokens_.size() ? std::optional(trail) : std::nullopt;
    } else if (is_first_visit(Place::End, 0, position)) {
      const EndId added = ends_.add({position, trail});
      ends_[std::exchange(current().last_end, added)].next = added;
      pause();
    }
  }

  /// The thread goes back on its stack for as long as the callee may have more.
  void take_next_end(Thread thread) {
    is_left_recursive_ = calls_[thread.callee].is_running;
    const bool may_find_more = calls_[thread.callee].threads != kNoThread;
    if (ends_[thread.taken].next == kNoEnd) {
      if (may_find_more) {
        push(thread);
        resume(thread.callee);
      }
      return;
    }
    thread.taken = ends_[thread.taken].next;
    const End end = ends_[thread.taken];
    if (may_find_more || end.next != kNoEnd) {
      push(thread);
    }
    const Item after = thread.item.next();
    if (rewrite_.sets().can_come_next(after, token_at(end.position)) &&
        is_first_visit(Place::Return, after.index(), end.position)) {
      advance(after, end.position, links_.add({thread.trail, end.trail}));
    }
  }

  std::optional<Derivation> flattened(Trail whole) {
    Derivation derivation;
    for (std::vector<Trail> pending{whole}; !pending.empty();) {
      if (!budget_.spend()) {
        return std::nullopt;
      }
      const Link link = links_[pending.back()];
      pending.pop_back();
      if (link.before != Trail()) {
        pending.push_back(link.before);
      }
      if (link.callee != Trail()) {
        pending.push_back(link.callee);
      } else {
        derivation.push_back(link.production);
      }
    }
    std::ranges::reverse(derivation);
    return derivation;
  }

  const AntlrRewrite& rewrite_;
  const Grammar& grammar_;
  Tokens tokens_;
  Budget& budget_;
  std::vector<CallTable> tables_;
  std::vector<TupleSet> visits_;
  IdVector<Call, CallInfo> calls_;
  IdVector<Trail, Link> links_{1, Link{Trail(), Trail(), Production()}};
  IdVector<ThreadId, Thread> threads_{1, Thread{Item(), 0, Trail(), Call(), kNoEnd, kNoThread}};
  ThreadId free_threads_ = kNoThread;
  IdVector<EndId, End> ends_{1, End{0, Trail(), kNoEnd}};
  std::vector<Call> running_;  ///< Each waits for an end of the next.
  std::optional<Trail> whole_;
  std::vector<Production> choices_;
  bool is_left_recursive_ = false;
};

}  // namespace

std::optional<Derivation> first_tree(const AntlrRewrite& rewrite, Nonterminal start, Tokens tokens,
                                     Budget& budget) {
  return FirstTreeSearch(rewrite, tokens, budget).run(start);
}

}  // namespace gramprobe
