/// Which lengths each nonterminal, and each rest of a production, can have.
///
/// Lengths are counted as *slack*: tokens beyond the shortest sentence. For `S -> a S b | c` the slacks of S
/// are 0, 2, 4, … Every productive symbol has slack 0, and a terminal has no other.
///
/// These sets all end up periodic (Parikh), so only a window of each is stored. If every set repeats with
/// period p from t on, within a window of 2t + 2p, it repeats for ever: of two slacks that add up to more,
/// one is large enough to give or take p. The window doubles until that holds, or until it covers all that
/// was asked. Time: O(|G| w² / 64) for a window of w, however long the sentences are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

/// The most tokens in a generated sentence.
inline constexpr std::size_t kLengthLimit = 10'000'000;

class LengthSets {
 public:
  using Set = Id<struct LengthSetTag>;

  /// Answers for slacks up to `most_slack`. Keeps a reference to `sets`. Throws `InputError` if the lengths
  /// follow no pattern that fits the limits on time and memory.
  LengthSets(const Sets& sets, std::size_t most_slack);

  [[nodiscard]] const Sets& sets() const { return sets_; }
  [[nodiscard]] std::size_t most_slack() const { return most_slack_; }

  [[nodiscard]] static Set of(Nonterminal symbol) { return Set(symbol.index()); }

  [[nodiscard]] Set only_terminals() const { return Set(sets_.grammar().nonterminals().size()); }
  [[nodiscard]] std::size_t set_count() const { return set_count_; }

  /// Of the symbols after an item's position.
  [[nodiscard]] Set after(Item item) const { return after_[item]; }

  /// The slack that taking a production uses up. Larger than any slack if the production has no sentence.
  [[nodiscard]] std::uint64_t detour(Production production) const { return detours_[production]; }

  [[nodiscard]] bool has(Set set, std::size_t slack) const {
    if (slack >= window_) {
      slack = (window_ / 4) + ((slack - (window_ / 4)) % period_);
    }
    return ((bits_[(set.index() * (window_ / 64)) + (slack / 64)] >> (slack % 64)) & 1U) != 0;
  }

  /// What a sampler asks of a set at every node, in one place.
  struct Summary {
    std::uint64_t slacks = 0;  ///< A bit for each. The last says that it has all from there on.
    Set set{};
    std::uint32_t bound = 0;
  };

  [[nodiscard]] Summary summary(Set set) const;

  [[nodiscard]] bool has(const Summary& summary, std::size_t slack) const {
    return ((summary.slacks >> std::min(slack, kLastBit)) & 1U) != 0 ||
           (slack >= kLastBit && has(summary.set, slack));
  }

  /// No slack of the set that can be asked for is larger.
  [[nodiscard]] std::size_t bound(Set set) const { return bounds_[set]; }

  /// Whether a tree with this production at its root can give its nonterminal that slack.
  [[nodiscard]] bool fits(Production production, std::size_t slack) const {
    return detour(production) <= slack &&
           has(after(sets_.grammar().first_item(production)), slack - detour(production));
  }

  /// In tokens, not slack.
  [[nodiscard]] bool has_length(Nonterminal symbol, std::size_t length) const;

  /// Whether the nonterminal at `item` can take `share` of `slack`, and the rest of the item all that is
  /// left.
  [[nodiscard]] bool can_share(Item item, std::size_t slack, std::size_t share) const {
    return has(of(sets_.grammar().symbol_at(item).nonterminal()), share) &&
           has(after(item.next()), slack - share);
  }

  /// The least and the most that such a share can be.
  [[nodiscard]] std::pair<std::size_t, std::size_t> share_bounds(Item item, std::size_t slack) const {
    return {slack - std::min(slack, bound(after(item.next()))),
            std::min(slack, bound(of(sets_.grammar().symbol_at(item).nonterminal())))};
  }

  /// The largest slack of a productive nonterminal that is at most `slack`.
  [[nodiscard]] std::size_t round_down(Nonterminal symbol, std::size_t slack) const;

 private:
  class Solver;

  static constexpr std::size_t kLastBit = 63;

  [[nodiscard]] std::optional<std::size_t> find_period() const;
  [[nodiscard]] bool repeats(Set set, std::size_t period) const;
  void find_bounds();

  const Sets& sets_;
  std::size_t most_slack_;
  std::size_t set_count_ = 0;
  IdVector<Item, Set> after_;
  IdVector<Production, std::uint64_t> detours_;
  std::size_t window_ = 64;
  std::size_t period_ = 1;
  std::vector<std::uint64_t> bits_;
  IdVector<Set, std::size_t> bounds_;
};

}  // namespace gramprobe
