/// A grammar.json as a tree, checked for its shape, with the place of each node.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/grammar/sitter.hpp"

namespace gramprobe::sitter {

struct Node {
  enum class Kind : std::uint8_t {
    Blank,
    String,
    Pattern,
    Symbol,
    Choice,
    Sequence,
    Star,
    Plus,
    Marked,  ///< Any of `prec`, `alias`, `field` and `token` around one item. Those that nest directly are
             ///< one.
    Reserved,
  };

  Kind kind = Kind::Blank;
  Span span{};
  std::string text{};
  std::vector<Node> items{};
  SitterMark mark{};
  bool ignores_case = false;
  bool is_token = false;
  bool is_immediate = false;

  [[nodiscard]] bool is_terminal() const { return kind == Kind::String || kind == Kind::Pattern || is_token; }
};

struct Definition {
  std::string name{};
  Span span{};
  Node body{};
};

struct File {
  std::string name{};
  std::vector<Definition> rules{};  ///< In the order of the text; the first is the start.
  std::vector<Node> extras{};
  std::vector<Node> externals{};
  std::vector<std::vector<Node>> reserved{};
  std::vector<std::vector<SitterRank>> precedences{};

  /// All of these are symbols.
  std::vector<std::vector<Node>> conflicts{};
  std::vector<Node> inlined{};
  std::vector<Node> supertypes{};
  std::optional<Node> word{};
};

/// Throws `InputError`.
[[nodiscard]] File read_json(const SourcePtr& source);

}  // namespace gramprobe::sitter
