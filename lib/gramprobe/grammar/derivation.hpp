/// Working with derivations, the one currency of parsers, generators and witnesses.
///
/// With `1: S -> a S b` and `2: S -> c`, the derivation of `a a c b b` is 1 1 2. A subtree is a contiguous
/// slice, so replacing one is a splice. Everything here is linear in the derivation, and nothing recurses.
#pragma once

#include <cstddef>
#include <vector>

#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/tree.hpp"

namespace gramprobe {

/// Replays a derivation from anywhere: is it a whole leftmost derivation of `tokens` from `start`?
[[nodiscard]] bool derives(const Grammar& grammar, Nonterminal start, DerivationView derivation,
                           Tokens tokens);

/// The rest of this header takes whole derivations only.
[[nodiscard]] Sentence yield_of(const Grammar& grammar, DerivationView derivation);

/// The part of the derivation and of the sentence under one node.
struct Extent {
  std::size_t end = 0;  ///< The node at index i spans the productions [i, end).
  std::size_t first_token = 0;
  std::size_t end_token = 0;
};

/// One for each production of the derivation.
[[nodiscard]] std::vector<Extent> extents_of(const Grammar& grammar, DerivationView derivation);

/// The subtree whose root is at index `root`.
[[nodiscard]] DerivationView subtree_at(const Grammar& grammar, DerivationView derivation, std::size_t root);

/// The derivation with the subtree at `root` replaced.
[[nodiscard]] Derivation splice(const Grammar& grammar, DerivationView derivation, std::size_t root,
                                DerivationView replacement);

/// Whether a tree has nodes for the user's `?`, `*` and groups. Two derivations that differ only inside
/// those have equal trees when they are hidden.
enum class Constructs : bool { Hidden, Shown };

/// The tree in the user's own rules: a helper's children become children of its rule.
[[nodiscard]] Tree tree_of(const Grammar& grammar, DerivationView derivation,
                           Constructs constructs = Constructs::Hidden);

/// Visits a derivation's tree from left to right: `enter(index)`, then its children, then `leave(index)`,
/// with `token(terminal)` for each leaf.
template <class Enter, class Token, class Leave>
void walk(const Grammar& grammar, DerivationView derivation, Enter enter, Token token, Leave leave) {
  struct Frame {
    std::size_t node;
    Item item;
  };
  std::vector<Frame> open;
  for (std::size_t node = 0; node < derivation.size(); ++node) {
    enter(node);
    open.push_back({node, grammar.first_item(derivation[node])});
    while (!open.empty()) {
      Frame& frame = open.back();
      const Symbol symbol = grammar.symbol_at(frame.item);
      frame.item = frame.item.next();
      if (symbol.is_nonterminal()) {
        break;
      }
      if (symbol == kEndOfInput) {
        leave(frame.node);
        open.pop_back();
      } else {
        token(symbol.terminal());
      }
    }
  }
}

}  // namespace gramprobe
