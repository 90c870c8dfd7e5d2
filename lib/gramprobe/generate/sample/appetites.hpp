/// How much of a sentence's length each part of a character-level grammar should get.
///
/// Any loop can take any length, so by chance alone `ws = *" "` gets as much as the value beside it, and most
/// of the text is runs of one loop. The *appetite* of a nonterminal is the slack (see `LengthSets`) that it
/// can use up before it only repeats itself. A loop goes round as often as its first character has variety:
/// twice for white space, ten times for text. What nests has no bound. Time: O(|G|) and the FIRST sets.
#pragma once

#include <optional>

#include "gramprobe/base/random.hpp"
#include "gramprobe/generate/sample/length_sets.hpp"

namespace gramprobe {

class Appetites {
 public:
  /// Keeps a reference to `lengths`.
  explicit Appetites(const LengthSets& lengths);

  [[nodiscard]] double of(Nonterminal symbol) const { return of_[symbol]; }

  /// How likely a production should be beside its siblings, given that it fits the slack.
  [[nodiscard]] double weight(Production production, std::size_t slack) const;

  /// The part of `slack` for the nonterminal at `item`, which may not be one that it can take. Nothing if it
  /// and the rest of the item are equally fit for any part.
  [[nodiscard]] std::optional<std::size_t> share(Item item, std::size_t slack, Random& random) const;

  /// The same for a nonterminal among others that can take all that it leaves.
  [[nodiscard]] std::size_t share(Nonterminal symbol, std::size_t slack, Random& random) const;

 private:
  [[nodiscard]] double measure(Nonterminal symbol) const;
  [[nodiscard]] double of(Production production) const;

  const LengthSets& lengths_;
  const Grammar& grammar_;
  IdVector<Nonterminal, double> of_;
  IdVector<Item, double> after_;
  IdVector<Production, double> merits_;
};

}  // namespace gramprobe
