/// Why one token is in a FIRST or FOLLOW set, and the shortest sentences that show it.
///
/// Two runs of Dijkstra's algorithm. Upwards from the token: each nonterminal's shortest tree that *opens*
/// with it. Downwards from the start: each nonterminal's context with the shortest prefix in which the token
/// comes next. Time for a token: O(g log g), where g is the part of the grammar whose sets hold it.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

/// A context in which the token comes right after the nonterminal.
struct FollowedContext {
  Spine spine{};

  /// The index in `spine` of the item whose rest opens with the token. None for the end of input.
  std::optional<std::size_t> source{};
};

class TokenPaths {
 public:
  explicit TokenPaths(const Sets& sets);

  /// Makes `token` the one that the other members speak of. Free if it already is.
  void focus(Terminal token);

  /// Contexts with the shortest prefix, whatever comes next.
  [[nodiscard]] const ShortestContexts& prefixes() const { return prefixes_; }

  /// Of the shortest trees for the rest of `item` that open with the token; none if there are none.
  [[nodiscard]] TreeSize opening_size(Item item) const { return find_opening(item).size; }
  [[nodiscard]] TreeSize opening_size(Symbol symbol) const;

  /// The items from within the rest of `item` down to the token itself.
  [[nodiscard]] Spine opening_spine(Item item) const;
  void append_opening(Item item, Derivation& out) const;
  void append_opening(Nonterminal symbol, Derivation& out) const;

  [[nodiscard]] ContextSize followed_size(Nonterminal symbol) const { return facts_[symbol].followed; }
  [[nodiscard]] FollowedContext followed_context(Nonterminal symbol) const;

  /// A whole derivation in which the token comes right after `inner`.
  [[nodiscard]] Derivation embed(const FollowedContext& context, DerivationView inner) const;

 private:
  struct Opening {
    TreeSize size = TreeSize::none();
    Item item{};  ///< Before the symbol that holds the token. All symbols to its left match ε.
  };

  struct Facts {
    Opening opening{};
    ContextSize followed{};
    std::optional<Item> parent{};
    bool parent_is_source = false;
  };

  [[nodiscard]] Opening find_opening(Item item) const;
  [[nodiscard]] std::span<const Item> uses(Symbol symbol) const;
  std::vector<Symbol> find_openings();
  void find_contexts(const std::vector<Symbol>& openers);

  const Sets& sets_;
  const Grammar& grammar_;
  const ShortestYields& yields_;
  ShortestContexts prefixes_;
  IdVector<Terminal, std::vector<Item>> terminal_uses_;
  IdVector<Nonterminal, std::vector<Production>> open_ended_;  ///< The alternatives that end with a rule.

  std::optional<Terminal> token_;
  IdVector<Nonterminal, Facts> facts_;
  std::vector<Nonterminal> touched_;
};

}  // namespace gramprobe
