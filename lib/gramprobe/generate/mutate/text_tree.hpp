/// A text with its parse tree, flat enough that replacing a subtree is three copies.
///
/// Rules and tokens are nodes, in preorder. A node's bytes begin with whatever is skipped before its first
/// token, and end where the next node's begin. So grafts carry their comments and layout with them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

class TextTree {
 public:
  struct Node {
    Symbol symbol{};
    std::uint32_t size = 1;  ///< The nodes of its subtree.
    std::uint32_t begin = 0;
  };

  [[nodiscard]] const std::string& text() const { return text_; }

  /// Empty for a text that does not parse.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] std::string_view text_of(std::size_t node) const;
  [[nodiscard]] Sentence tokens() const;

  /// Each of these replaces the tree, and reuses its storage. No argument may be part of this tree.
  void assign_unparsed(std::string_view text);
  void assign_token(Terminal terminal, std::string_view text);

  /// `token_ends` has the offset just after each token.
  void assign(const Grammar& grammar, DerivationView derivation, std::string_view text,
              std::span<const std::uint32_t> token_ends);

  /// `host`, with the subtree at `place` replaced by that of `donor` at `root`. Where the new text meets the
  /// old with no white space, `separator` goes between.
  void assign_graft(const TextTree& host, std::size_t place, const TextTree& donor, std::size_t root,
                    std::string_view separator);

 private:
  void append_text(std::string_view text, std::string_view separator);
  void append_nodes(std::span<const Node> nodes, std::uint32_t shift);

  std::string text_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> open_;
};

}  // namespace gramprobe
