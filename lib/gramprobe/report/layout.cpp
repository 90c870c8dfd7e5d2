#include "gramprobe/report/layout.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kWidestColumn = 64;

/// For each node, whether no sibling comes after it.
std::vector<bool> find_last_children(const Tree& tree) {
  std::vector<bool> is_last(tree.size());
  std::vector<bool> has_later_sibling;
  for (std::size_t index = tree.size(); index-- > 0;) {
    has_later_sibling.resize(tree[index].depth + 1);
    is_last[index] = !has_later_sibling.back();
    has_later_sibling.back() = true;
  }
  return is_last;
}

/// Joins each only child to its parent. Of a long chain, the ends are what tells it apart.
Tree fold_chains(const Tree& tree) {
  const std::vector<bool> is_last = find_last_children(tree);
  Tree folded;
  std::vector<std::uint32_t> child_depths{0};
  for (std::size_t first = 0, last = 0; first < tree.size(); first = ++last) {
    while (last + 1 < tree.size() && tree[last + 1].depth > tree[last].depth && is_last[last + 1]) {
      ++last;
    }
    TreeNode node{tree[first].kind, tree[first].label, child_depths[tree[first].depth]};
    for (std::size_t link = first + 1; link <= last; ++link) {
      if (link < first + 2 || link + 2 > last || last - first < 5) {
        node.label += fmt::format(" > {}", tree[link].label);
      } else if (link == first + 2) {
        node.label += " > …";
      }
    }
    child_depths.resize(tree[last].depth + 2);
    child_depths.back() = node.depth + 1;
    folded.push_back(std::move(node));
  }
  return folded;
}

std::vector<std::string> draw_nodes(const Tree& tree) {
  constexpr std::size_t kDeepestDrawn = 100;
  const std::vector<bool> is_last = find_last_children(tree);
  std::vector<std::string> lines;
  std::vector<std::string> margins{"", ""};  // What stands left of the branch, for each depth.
  for (std::size_t index = 0; index < tree.size(); ++index) {
    const std::size_t depth = tree[index].depth;
    const std::string label = printable(tree[index].label);
    if (depth == 0) {
      lines.push_back(label);
    } else if (depth > kDeepestDrawn) {
      lines.push_back(fmt::format("… depth {}: {}", depth, label));
    } else {
      margins.resize(depth + 1);
      lines.push_back(fmt::format("{}{} {}", margins.back(), is_last[index] ? "└─" : "├─", label));
      margins.push_back(margins.back() + (is_last[index] ? "   " : "│  "));
    }
  }
  return lines;
}

}  // namespace

std::vector<std::string> align(const Rows& rows, std::size_t gap) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column + 1 < row.size(); ++column) {
      const std::size_t width = display_width(printable(row[column]));
      widths[column] = std::max(widths[column], width <= kWidestColumn ? width : 0);
    }
  }
  std::vector<std::string> lines;
  for (const auto& row : rows) {
    std::string& line = lines.emplace_back();
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string cell = printable(row[column]);
      line += cell;
      if (column + 1 < row.size()) {
        line.append(widths[column] - std::min(widths[column], display_width(cell)) + gap, ' ');
      }
    }
    line.erase(line.find_last_not_of(' ') + 1);
  }
  return lines;
}

void write_lines(std::ostream& out, const std::vector<std::string>& lines, std::size_t indent) {
  for (const std::string& line : lines) {
    out << std::string(line.empty() ? 0 : indent, ' ') << line << '\n';
  }
}

std::vector<std::string> draw_tree(const Tree& tree, Chains chains) {
  return chains == Chains::Folded ? draw_nodes(fold_chains(tree)) : draw_nodes(tree);
}

std::vector<std::string> draw_side_by_side(const std::vector<Tree>& trees) {
  Rows rows;
  std::vector<std::string> stacked;
  for (std::size_t column = 0; column < trees.size(); ++column) {
    const std::vector<std::string> lines = draw_tree(trees[column], Chains::Folded);
    rows.resize(std::max(rows.size(), lines.size()), std::vector<std::string>(trees.size()));
    for (std::size_t row = 0; row < lines.size(); ++row) {
      rows[row][column] = lines[row];
    }
    stacked.resize(stacked.size() + (column > 0 ? 1 : 0));
    stacked.insert(stacked.end(), lines.begin(), lines.end());
  }
  const auto fits = [](const std::string& line) { return display_width(line) <= kWidestColumn; };
  return std::ranges::all_of(stacked, fits) ? align(rows, 6) : stacked;
}

}  // namespace gramprobe
