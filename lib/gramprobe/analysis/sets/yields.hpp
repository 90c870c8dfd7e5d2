/// Shortest sentence of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.
///
/// For `S -> a S b | c` the yield of S is `c`. Witnesses are completed with these, which keeps them short.
/// Two more facts come with them: a nonterminal is *productive* if it has a yield, and *nullable* if that is
/// empty. Bison's `error` has no yield, since no input holds it. Time: O(|G| log |G|).
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

/// The size of a tree. Sixty rules can make either number astronomical, so sums saturate.
struct TreeSize {
  static constexpr std::uint64_t kHuge = std::uint64_t{1} << 62U;

  /// The most productions and tokens of a tree that is built only to be shown.
  static constexpr std::uint64_t kBuildLimit = 1'000'000;

  std::uint64_t tokens = 0;
  std::uint64_t productions = 0;

  /// The size of no tree, which is larger than that of any.
  static constexpr TreeSize none() { return {kHuge + 1, 0}; }

  [[nodiscard]] constexpr bool exists() const { return tokens <= kHuge; }
  [[nodiscard]] constexpr bool can_build() const {
    return tokens <= kBuildLimit && productions <= kBuildLimit;
  }

  friend constexpr TreeSize operator+(TreeSize left, TreeSize right) {
    if (!left.exists() || !right.exists()) {
      return none();
    }
    return {std::min(left.tokens + right.tokens, kHuge),
            std::min(left.productions + right.productions, kHuge)};
  }
  friend constexpr auto operator<=>(TreeSize, TreeSize) = default;
};

inline constexpr TreeSize kOneToken{.tokens = 1};
inline constexpr TreeSize kOneProduction{.productions = 1};

class ShortestYields {
 public:
  /// Lint counts `error` as a token, so that a rule that only recovers from errors is not called useless.
  enum class ErrorToken : bool { HasNoYield, IsAToken };

  explicit ShortestYields(const Grammar& grammar, ErrorToken error_token = ErrorToken::HasNoYield);

  [[nodiscard]] TreeSize of(Symbol symbol) const { return sizes_[symbol.index()]; }
  [[nodiscard]] TreeSize of(Production production) const {
    return after(grammar_.first_item(production)) + kOneProduction;
  }

  /// Of the symbols on either side of an item's position.
  [[nodiscard]] TreeSize before(Item item) const { return before_[item]; }
  [[nodiscard]] TreeSize after(Item item) const { return after_[item]; }

  [[nodiscard]] bool is_nullable(Symbol symbol) const { return of(symbol).tokens == 0; }

  /// The root of a productive nonterminal's shortest tree.
  [[nodiscard]] Production best_production(Nonterminal symbol) const { return best_[symbol]; }

  /// Appends the shortest trees of productive symbols. Check `can_build()` first.
  void append_derivation(Symbol symbol, Derivation& out) const;
  void append_derivation(Symbols symbols, Derivation& out) const;

 private:
  void settle_nonterminals();
  void measure_items();

  const Grammar& grammar_;
  std::vector<TreeSize> sizes_;
  IdVector<Nonterminal, Production> best_;
  IdVector<Item, TreeSize> before_;
  IdVector<Item, TreeSize> after_;
};

}  // namespace gramprobe
