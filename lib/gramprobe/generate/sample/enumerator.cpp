#include "gramprobe/generate/sample/enumerator.hpp"

#include <unordered_map>
#include <unordered_set>

namespace gramprobe {
namespace {

/// The most chart items at one position.
constexpr std::size_t kEntryLimit = 5'000'000;

class PrefixWalk {
 public:
  PrefixWalk(const LengthSets& lengths, Budget& budget)
      : lengths_(lengths),
        grammar_(lengths.sets().grammar()),
        yields_(lengths.sets().yields()),
        budget_(budget) {}

  bool run(Nonterminal start, std::size_t length, const std::function<bool(Tokens)>& visit) {
    predict(start, length);
    if (!close_level()) {
      return false;
    }
    while (!levels_.empty()) {
      Level& level = levels_.back();
      prefix_.resize(levels_.size() - 1);
      calls_.resize(level.call_count);
      if (level.readers.empty()) {
        levels_.pop_back();
        continue;
      }
      prefix_.push_back(grammar_.symbol_at(level.readers.back().item).terminal());
      const bool is_whole = prefix_.size() == length;
      for (; !level.readers.empty() && reads(level.readers.back()) == prefix_.back();
           level.readers.pop_back()) {
        if (!is_whole) {
          add({level.readers.back().item.next(), level.readers.back().call});
        }
      }
      if (!(is_whole ? budget_.spend() && visit(prefix_) : close_level())) {
        return false;
      }
    }
    return true;
  }

 private:
  using CallId = Id<struct EnumeratorCallTag>;

  struct Entry {
    Item item;
    CallId call;
  };

  /// A nonterminal that was predicted at one position, to end at a later one.
  struct Call {
    std::size_t end = 0;
    std::vector<Entry> waiting{};
  };

  struct Level {
    std::vector<Entry> readers{};  ///< Entries before a token not yet tried; the least token is last.
    std::size_t call_count = 0;
  };

  static std::uint64_t key(std::uint64_t high, std::uint64_t low) { return (high << 32U) | low; }
  [[nodiscard]] Symbol reads(Entry entry) const { return grammar_.symbol_at(entry.item); }

  void add(Entry entry) {
    if (seen_.insert(key(entry.item.index(), entry.call.index())).second) {
      pending_.push_back(entry);
    }
  }

  CallId predict(Nonterminal symbol, std::size_t length) {
    const auto [found, is_new] = predicted_.try_emplace(key(symbol.index(), length), calls_.size());
    if (is_new) {
      calls_.push_back({.end = prefix_.size() + length});
      for (const Production production : grammar_.alternatives(symbol)) {
        if (lengths_.fits(production, length - yields_.of(symbol).tokens)) {
          add({grammar_.first_item(production), found->second});
        }
      }
    }
    return found->second;
  }

  void descend(Entry entry) {
    const Nonterminal symbol = reads(entry).nonterminal();
    const std::size_t slack =
        calls_[entry.call.index()].end - prefix_.size() - yields_.after(entry.item).tokens;
    const auto [least, most] = lengths_.share_bounds(entry.item, slack);
    budget_.spend(most - least);
    for (std::size_t share = least; share <= most; ++share) {
      if (!lengths_.can_share(entry.item, slack, share)) {
        continue;
      }
      const Entry next{entry.item.next(), entry.call};
      if (const std::size_t length = yields_.of(symbol).tokens + share; length == 0) {
        add(next);
      } else {
        const CallId call = predict(symbol, length);
        calls_[call.index()].waiting.push_back(next);
        ++waiting_count_;
      }
    }
  }

  bool close_level() {
    Level level;
    while (!pending_.empty()) {
      if (!budget_.spend() || seen_.size() + waiting_count_ > kEntryLimit) {
        return false;
      }
      const Entry entry = pending_.back();
      pending_.pop_back();
      if (reads(entry).is_nonterminal()) {
        descend(entry);
      } else if (reads(entry) != kEndOfInput) {
        level.readers.push_back(entry);
      } else {
        std::ranges::for_each(calls_[entry.call.index()].waiting, [&](Entry parent) { add(parent); });
      }
    }
    std::ranges::sort(level.readers, [&](Entry left, Entry right) { return reads(right) < reads(left); });
    level.call_count = calls_.size();
    levels_.push_back(std::move(level));
    seen_.clear();
    predicted_.clear();
    waiting_count_ = 0;
    return true;
  }

  const LengthSets& lengths_;
  const Grammar& grammar_;
  const ShortestYields& yields_;
  Budget& budget_;
  Sentence prefix_;
  std::vector<Level> levels_;
  std::vector<Call> calls_;

  // Of the position being closed.
  std::vector<Entry> pending_;
  std::unordered_set<std::uint64_t> seen_;
  std::unordered_map<std::uint64_t, CallId> predicted_;
  std::size_t waiting_count_ = 0;
};

}  // namespace

bool enumerate_sentences(const LengthSets& lengths, Nonterminal start, std::size_t length, Budget& budget,
                         const std::function<bool(Tokens)>& visit) {
  if (!lengths.has_length(start, length)) {
    return true;
  }
  return length == 0 ? visit({}) : PrefixWalk(lengths, budget).run(start, length, visit);
}

}  // namespace gramprobe
