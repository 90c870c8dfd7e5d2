/// The items of the Earley parsers that deal with errors and that merge calls, and a way to meet each only
/// once.
///
/// Earley's `[A -> x • y, 3]` is an item of the grammar, its *core*, and the position where A began. Here a
/// *call*, the prediction of A there, stands for the position, since several trials can pass through one.
#pragma once

#include <compare>
#include <cstdint>
#include <unordered_set>

#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

/// One prediction of a nonterminal. It stands for all the stacks that lead to it.
using CallId = Id<struct CallTag>;
inline constexpr CallId kRootCall{0};  ///< Of the start rules.

struct EarleyItem {
  Item core{};
  CallId call{};
  friend auto operator<=>(const EarleyItem&, const EarleyItem&) = default;
};

/// Most cores occur once at a position, so only the others are hashed, and clearing costs nothing.
class SeenItems {
 public:
  explicit SeenItems(const Grammar& grammar)
      : firsts_(grammar.items().size()), predictions_(grammar.nonterminals().size()) {}

  void clear() {
    ++round_;
    if (!others_.empty()) {
      others_ = std::unordered_set<std::uint64_t>();
    }
  }

  /// False if it was there already.
  bool insert(EarleyItem item) {
    First& first = firsts_[item.core];
    if (first.round != round_) {
      first = {round_, item.call};
      return true;
    }
    return first.call != item.call &&
           others_.insert((std::uint64_t{item.core.index()} << 32U) | item.call.index()).second;
  }

  /// The one call of `symbol` at this position, which is `unused` if it had none.
  CallId call_of(Nonterminal symbol, CallId unused) {
    if (predictions_[symbol].round != round_) {
      predictions_[symbol] = {round_, unused};
    }
    return predictions_[symbol].call;
  }

  /// What the item that was just offered cost, in steps of a budget.
  [[nodiscard]] std::uint64_t cost() const { return others_.empty() ? 1 : kHashingSteps; }

  /// How many items have the core of an earlier one.
  [[nodiscard]] std::size_t repeated() const { return others_.size(); }

  /// Differs after each `clear`, and is never 0.
  [[nodiscard]] std::uint64_t round() const { return round_; }

 private:
  static constexpr std::uint64_t kHashingSteps = 4;  ///< A hash table is slower than an array.

  struct First {
    std::uint64_t round = 0;
    CallId call{};
  };

  IdVector<Item, First> firsts_;
  IdVector<Nonterminal, First> predictions_;
  std::unordered_set<std::uint64_t> others_;
  std::uint64_t round_ = 1;
};

}  // namespace gramprobe
