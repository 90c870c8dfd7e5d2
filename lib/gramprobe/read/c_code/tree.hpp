/// The statements of a function or an action, as a tree.
///
/// No types and no headers are known, so the parser goes by the look of things, and never fails: what it
/// cannot read becomes an `Opaque` node that lists its names. Time: linear, times the depth, which is
/// limited.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/read/c_code/words.hpp"

namespace gramprobe::c_code {

struct Node {
  enum class Kind : std::uint8_t {
    Opaque,
    Number,  ///< Also a character.
    String,
    Name,    ///< The last part of `a::b`; `number` is 1 if there was another.
    Member,  ///< `items[0].text`
    Prefix,  ///< `text` is the operator, as for the next three.
    Postfix,
    Binary,
    Assign,       ///< In a declaration, the value is opaque if there is none.
    Conditional,  ///< `items[0] ? items[1] : items[2]`
    Call,         ///< Of the function or method `text`, with `items`.
    Index,
    Block,
    Declare,  ///< Local variables, each an `Assign`.
    If,       ///< Pairs of condition and statement, and at most one more statement.
    Loop,     ///< Condition, body, step; `number` is 1 if the body comes first.
    Switch,   ///< The value, and then statements and `Case`s.
    Case,     ///< With no item, `default`.
    Return,
    Break,
    Continue,
    Goto,
  };

  Kind kind = Kind::Opaque;
  std::string text{};
  std::int64_t number = 0;
  std::vector<Node> items{};
};

/// A `Block`. No tree is deeper than a few times `kMaxNesting`, so code may recurse on it.
[[nodiscard]] Node parse_statements(const Words& words);

template <class Predicate>
[[nodiscard]] bool has_node(const Node& node, const Predicate& holds) {
  if (holds(node)) {
    return true;
  }
  for (const Node& item : node.items) {  // NOLINT(readability-use-anyofallof): that takes twice the stack.
    if (has_node(item, holds)) {
      return true;
    }
  }
  return false;
}

}  // namespace gramprobe::c_code
