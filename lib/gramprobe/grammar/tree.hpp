/// A parse tree as the user sees it: names, not ids, and no helper rules.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gramprobe {

struct TreeNode {
  enum class Kind : std::uint8_t {
    Rule,
    Construct,  ///< One of the user's `?`, `*`, `+` or groups.
    Token,
    Empty,  ///< The only child of a node that matched nothing.
  };

  Kind kind = Kind::Rule;
  std::string label{};
  std::uint32_t depth = 0;

  friend bool operator==(const TreeNode&, const TreeNode&) = default;
};

/// Nodes in preorder. Being flat, a tree of any depth is copied and destroyed without recursion.
using Tree = std::vector<TreeNode>;

}  // namespace gramprobe
