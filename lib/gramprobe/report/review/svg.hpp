/// Pictures for the HTML page. They carry only class names; the page's style sheet colours them.
#pragma once

#include <span>
#include <string>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/grammar/tree.hpp"

namespace gramprobe {

/// The width in pixels of a column of the pictures' monospace text.
inline constexpr int kSvgColumn = 8;

/// A railroad diagram of one rule. Whatever stands inside one of `marks` is highlighted.
[[nodiscard]] std::string railroad_svg(const Rule& rule, std::span<const Span> marks);

/// A parse tree with its root at the top.
[[nodiscard]] std::string tree_svg(const Tree& tree);

}  // namespace gramprobe
