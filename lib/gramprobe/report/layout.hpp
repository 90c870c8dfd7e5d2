/// Laying out plain text: columns and trees. All text passes through `printable` here.
#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "gramprobe/grammar/tree.hpp"

namespace gramprobe {

using Rows = std::vector<std::vector<std::string>>;

/// One line for each row, with the columns lined up. A very wide cell pushes on only the rest of its own row.
[[nodiscard]] std::vector<std::string> align(const Rows& rows, std::size_t gap = 3);

void write_lines(std::ostream& out, const std::vector<std::string>& lines, std::size_t indent = 0);

/// Whether a node with one child shares its line with that child, as in `E > T > F > id`.
enum class Chains : bool { Expanded, Folded };

/// One line for each node. Past a depth of 100 a number stands for the indentation, so the size stays linear.
[[nodiscard]] std::vector<std::string> draw_tree(const Tree& tree, Chains chains = Chains::Expanded);

/// Trees next to each other, or one under another if they are too wide for that.
[[nodiscard]] std::vector<std::string> draw_side_by_side(const std::vector<Tree>& trees);

}  // namespace gramprobe
