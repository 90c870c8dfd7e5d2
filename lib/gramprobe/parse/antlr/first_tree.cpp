#include "gramprobe/parse/antlr/first_tree.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {
namespace {

/// The search keeps about 100 bytes for each link, so this is some 3 GB.
constexpr std::size_t kMostTrailLinks = 30'000'000;

/// Calls are looked up near where the search stands, so a table for so many positions stays in the cache.
constexpr std::size_t kPositionsPerTable = 64;

class FirstTreeSearch {
 public:
  FirstTreeSearch(const AntlrRewrite& rewrite, Tokens tokens, Budget& budget)
      : rewrite_(rewrite),
        grammar_(rewrite.grammar()),
        tokens_(tokens),
        budget_(budget),
        tables_(tokens.size() / kPositionsPerTable + 1) {}

  std::optional<Derivation> run(Nonterminal start) && {
    find_call(start, 0, 0);
    open(start, 0, 0);
    while (!open_.empty()) {
      if (is_left_recursive_ || !budget_.spend() || links_.size() > kMostTrailLinks) {
        return std::nullopt;
      }
      if (threads_.size() == open_.back().threads_below) {
        close();
      } else {
        const Thread thread = threads_.back();
        threads_.pop_back();
        advance(thread);
      }
    }
    const std::span<const End> ends = ends_of(Call(0));
    const auto whole = std::ranges::find(ends, tokens_.size(), &End::position);
    return whole == ends.end() ? std::nullopt : flattened(whole->trail);
  }

 private:
  using Call = Id<struct FirstTreeCallTag>;

  /// What a call has done so far, as a list from the last step back. Trail 0 is empty.
  using Trail = Id<struct TrailTag>;

  struct Link {
    Trail before{};
    Trail callee{};  ///< If it is empty, the step takes `production`.
    Production production{};
  };

  struct Thread {
    Item item{};
    std::uint32_t position = 0;
    Trail trail{};
    bool may_repeat = false;  ///< It is back from a call, so an earlier thread may have come the same way.
  };

  struct End {
    std::uint32_t position = 0;
    Trail trail{};
  };

  struct CallInfo {
    std::uint32_t first_end = 0;
    std::uint32_t end_count = 0;
    bool is_open = true;
  };

  struct OpenCall {
    Call call{};
    std::uint32_t level = 0;
    std::size_t threads_below = 0;
    std::size_t ends_below = 0;
    std::unique_ptr<TupleSet> visited{};  ///< Null until it forks, since one thread cannot meet another.
  };

  struct CallTable {
    TupleSet keys{};
    std::vector<Call> calls{};
  };

  enum class Place : std::uint8_t { Return, Jump, End };

  [[nodiscard]] Terminal token_at(std::uint32_t position) const {
    return position < tokens_.size() ? tokens_[position] : kEndOfInput;
  }

  [[nodiscard]] std::span<const End> ends_of(Call call) const {
    return std::span(ends_).subspan(calls_[call].first_end, calls_[call].end_count);
  }

  bool is_first_visit(Place place, std::uint32_t index, std::uint32_t position) {
    OpenCall& current = open_.back();
    if (!current.visited && threads_.size() > current.threads_below) {
      current.visited = std::make_unique<TupleSet>();
    }
    return !current.visited ||
           current.visited->add({static_cast<std::uint32_t>(place), index, position}).is_new;
  }

  /// Nothing if it is new, and must be the next to be opened.
  std::optional<Call> find_call(Nonterminal symbol, std::uint32_t level, std::uint32_t position) {
    CallTable& table = tables_[position / kPositionsPerTable];
    const auto [number, is_new] = table.keys.add({symbol.index(), level, position});
    if (!is_new) {
      return table.calls[number];
    }
    table.calls.emplace_back(calls_.size());
    return std::nullopt;
  }

  void open(Nonterminal symbol, std::uint32_t level, std::uint32_t position) {
    open_.push_back({calls_.add({}), level, threads_.size(), open_ends_.size()});
    choose(symbol, position, Trail());
  }

  void close() {
    const std::span<const End> found = std::span(open_ends_).subspan(open_.back().ends_below);
    calls_[open_.back().call] = {static_cast<std::uint32_t>(ends_.size()),
                                 static_cast<std::uint32_t>(found.size()), false};
    ends_.insert(ends_.end(), found.begin(), found.end());
    open_ends_.resize(open_.back().ends_below);
    open_.pop_back();
  }

  void choose(Nonterminal symbol, std::uint32_t position, Trail trail) {
    rewrite_.choices_for(symbol, open_.back().level, token_at(position), choices_);
    for (std::size_t index = choices_.size(); index-- > 0;) {
      const Trail longer = links_.add({.before = trail, .production = choices_[index]});
      threads_.push_back({grammar_.first_item(choices_[index]), position, longer});
    }
  }

  void advance(Thread thread) {
    if (thread.may_repeat && !is_first_visit(Place::Return, thread.item.index(), thread.position)) {
      return;
    }
    Symbol symbol = grammar_.symbol_at(thread.item);
    while (symbol.is_terminal() && symbol != kEndOfInput) {
      if (symbol != token_at(thread.position)) {
        return;
      }
      thread.item = thread.item.next();
      ++thread.position;
      symbol = grammar_.symbol_at(thread.item);
    }
    if (symbol == kEndOfInput) {
      if (is_first_visit(Place::End, 0, thread.position)) {
        open_ends_.push_back({thread.position, thread.trail});
      }
    } else if (!grammar_.is_complete(thread.item.next())) {
      call(symbol.nonterminal(), thread);
    } else if (is_first_visit(Place::Jump, symbol.index(), thread.position)) {
      choose(symbol.nonterminal(), thread.position, thread.trail);
    }
  }

  void call(Nonterminal symbol, const Thread& thread) {
    const std::uint32_t level = rewrite_.call_level(thread.item);
    const std::optional<Call> known = find_call(symbol, level, thread.position);
    if (!known) {
      threads_.push_back({thread.item, thread.position, thread.trail});
      open(symbol, level, thread.position);
      return;
    }
    is_left_recursive_ = calls_[*known].is_open;
    const std::span<const End> ends = ends_of(*known);
    budget_.spend(ends.size());
    for (std::size_t index = ends.size(); index-- > 0;) {
      const End end = ends[index];
      if (rewrite_.sets().can_come_next(thread.item.next(), token_at(end.position))) {
        threads_.push_back({thread.item.next(), end.position, links_.add({thread.trail, end.trail}), true});
      }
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
  IdVector<Call, CallInfo> calls_;
  IdVector<Trail, Link> links_{1, Link{Trail(), Trail(), Production()}};
  std::vector<OpenCall> open_;
  std::vector<Thread> threads_;  ///< Of all open calls; the one to try next is last.
  std::vector<End> open_ends_;
  std::vector<End> ends_;
  std::vector<Production> choices_;
  bool is_left_recursive_ = false;
};

}  // namespace

std::optional<Derivation> first_tree(const AntlrRewrite& rewrite, Nonterminal start, Tokens tokens,
                                     Budget& budget) {
  return FirstTreeSearch(rewrite, tokens, budget).run(start);
}

}  // namespace gramprobe
