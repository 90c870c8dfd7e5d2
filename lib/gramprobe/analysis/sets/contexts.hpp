/// The shortest sentence around each nonterminal, by Dijkstra's algorithm from the start rules.
///
/// For `S -> a B c`, the context of B is `a … c`. A finding about one rule becomes a whole input by being
/// placed in that rule's context. A nonterminal with no context is *useless*: no sentence passes through it.
/// Time: O(|G| log |G|).
#pragma once

#include <compare>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/yields.hpp"

namespace gramprobe {

/// The items on the way from a tree's root down to one of its nodes.
using Spine = std::vector<Item>;

/// The size of a context, and the number that searches make least first.
struct ContextSize {
  std::uint64_t rank = TreeSize::kHuge + 1;
  TreeSize whole = TreeSize::none();

  friend auto operator<=>(const ContextSize&, const ContextSize&) = default;
};

class ShortestContexts {
 public:
  enum class Least : bool {
    Sentence,  ///< The fewest tokens on both sides together.
    Prefix,    ///< The fewest tokens before the nonterminal; then the fewest after.
  };

  ShortestContexts(const Grammar& grammar, const ShortestYields& yields, std::span<const Nonterminal> starts,
                   Least least = Least::Sentence);

  [[nodiscard]] bool is_useful(Nonterminal symbol) const { return size(symbol).whole.exists(); }
  [[nodiscard]] bool is_useful(Production production) const {
    return is_useful(grammar_.lhs(production)) && yields_.of(production).exists();
  }

  [[nodiscard]] ContextSize size(Nonterminal symbol) const { return sizes_[symbol]; }

  /// The context of the symbol at `item`, given `outer` for the item's own nonterminal and `after` for the
  /// rest of the item.
  [[nodiscard]] ContextSize descend(ContextSize outer, Item item, TreeSize after) const;

  /// Empty for a start rule.
  [[nodiscard]] Spine spine(Nonterminal symbol) const;

  /// A whole derivation around `inner`, whose root must be useful; nothing if that is too large to build.
  [[nodiscard]] std::optional<Derivation> embed(DerivationView inner) const;

  /// The same along any spine of productive items that leads to the root of `inner`. Sizes are not checked.
  [[nodiscard]] Derivation embed(const Spine& spine, DerivationView inner) const;

 private:
  const Grammar& grammar_;
  const ShortestYields& yields_;
  Least least_;
  IdVector<Nonterminal, ContextSize> sizes_;
  IdVector<Nonterminal, std::optional<Item>> parents_;
};

}  // namespace gramprobe
