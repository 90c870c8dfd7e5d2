#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/review/markup.hpp"
#include "gramprobe/report/review/svg.hpp"

namespace gramprobe {
namespace {

constexpr int kRowHeight = 38;

/// Each node has a column that is wide enough for its label and for its children's columns.
struct Column {
  std::string label;
  std::size_t parent = 0;
  int children_width = 0;
  int width = 0;
  int centre = 0;
  int next_child = 0;  ///< The left edge of the next child's column.
};

std::vector<Column> lay_out(const Tree& tree) {
  std::vector<Column> columns;
  std::vector<std::size_t> ancestors;
  for (const TreeNode& node : tree) {
    ancestors.resize(node.depth);
    columns.push_back({abridged(node.label, 30), ancestors.empty() ? 0 : ancestors.back()});
    ancestors.push_back(columns.size() - 1);
  }
  for (std::size_t index = columns.size(); index-- > 0;) {
    Column& column = columns[index];
    column.width =
        std::max(column.children_width, static_cast<int>(display_width(column.label) + 2) * kSvgColumn);
    columns[column.parent].children_width += index > 0 ? column.width : 0;
  }
  for (std::size_t index = 0; index < columns.size(); ++index) {
    Column& column = columns[index];
    int& left = columns[column.parent].next_child;
    column.centre = left + column.width / 2;
    left += column.width;
    column.next_child = column.centre - column.children_width / 2;
  }
  return columns;
}

}  // namespace

std::string tree_svg(const Tree& tree) {
  const std::vector<Column> columns = lay_out(tree);
  std::string body;
  int height = 0;
  for (std::size_t index = 0; index < tree.size(); ++index) {
    const Column& column = columns[index];
    const int y = static_cast<int>(tree[index].depth) * kRowHeight + 14;
    if (index > 0) {
      body += fmt::format("<path d=\"M{} {}L{} {}\"/>", columns[column.parent].centre, y - kRowHeight + 5,
                          column.centre, y - 13);
    }
    body += fmt::format("<text{} x=\"{}\" y=\"{}\">{}</text>",
                        tree[index].kind == TreeNode::Kind::Token ? " class=\"token\"" : "", column.centre, y,
                        xml_text(column.label));
    height = std::max(height, y + 8);
  }
  return fmt::format("<svg width=\"{}\" height=\"{}\">{}</svg>", columns.empty() ? 0 : columns.front().width,
                     height, body);
}

}  // namespace gramprobe
