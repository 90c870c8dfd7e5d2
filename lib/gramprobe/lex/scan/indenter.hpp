/// Python's tokens for lines and blocks, put between those that the scanner gives.
///
///     if a:        `if` NAME `:` NEWLINE
///       f(1,       INDENT NAME `(` NUMBER `,`
///     2)           NUMBER `)` NEWLINE DEDENT
///
/// Line breaks are skipped text. The first token after one, outside brackets, is preceded by NEWLINE and by
/// what its line's indentation calls for. So blank lines and comments make no tokens. Time: linear.
#pragma once

#include <cstdint>
#include <string_view>

#include "gramprobe/base/interned_stacks.hpp"
#include "gramprobe/lex/scan/rules.hpp"

namespace gramprobe {

using Column = Id<struct ColumnTag>;
using OpenBlocks = Id<struct OpenBlocksTag>;

/// All that the text so far leaves to remember.
struct Layout {
  OpenBlocks blocks{};
  Column indentation{};  ///< Of the last line that began outside brackets.
  std::uint32_t brackets = 0;
  bool has_token = false;
  bool follows_break = false;
  friend auto operator<=>(const Layout&, const Layout&) = default;
};

/// For one text. Its steps append to `out`.
class Indenter {
 public:
  Indenter(const IndentationTokens& tokens, std::string_view text) : tokens_(tokens), text_(text) {}

  [[nodiscard]] Layout start() const { return {.indentation = indentation_at(0), .follows_break = true}; }

  /// A backslash before a line break joins the lines.
  void skip(std::size_t begin, std::size_t end, Layout& layout) const;

  /// False if the line is indented like no block around it.
  [[nodiscard]] bool precede(std::string_view lexeme, Layout& layout, Sentence& out);

  void finish(Layout& layout, Sentence& out) const;

 private:
  [[nodiscard]] Column indentation_at(std::size_t line_start) const;
  void close_blocks(Column column, Layout& layout, Sentence& out) const;

  const IndentationTokens& tokens_;
  std::string_view text_;
  InternedStacks<OpenBlocks, Column> stacks_;
};

}  // namespace gramprobe
