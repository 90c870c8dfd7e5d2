#include "gramprobe/lex/scan/indenter.hpp"

#include <algorithm>
#include <utility>

namespace gramprobe {
namespace {

constexpr std::size_t kTabStop = 8;  ///< As in Python.

void append_if_known(Terminal token, Sentence& out) {
  if (token != kEndOfInput) {
    out.push_back(token);
  }
}

}  // namespace

Column Indenter::indentation_at(std::size_t line_start) const {
  std::size_t column = 0;
  for (const char character : text_.substr(line_start)) {
    if (character == ' ') {
      ++column;
    } else if (character == '\t') {
      column += kTabStop - column % kTabStop;
    } else {
      break;
    }
  }
  return Column(column);
}

void Indenter::skip(std::size_t begin, std::size_t end, Layout& layout) const {
  const std::string_view skipped = text_.substr(begin, end - begin);
  const std::size_t last_break = skipped.find_last_of("\r\n");
  if (last_break != std::string_view::npos && layout.brackets == 0 && !skipped.starts_with('\\')) {
    layout.follows_break = true;
    layout.indentation = indentation_at(begin + last_break + 1);
  }
}

/// Ends the line, and the blocks that are indented past `column`.
void Indenter::close_blocks(Column column, Layout& layout, Sentence& out) const {
  if (std::exchange(layout.has_token, false)) {
    append_if_known(tokens_.newline, out);
  }
  for (; stacks_.top(layout.blocks) > column; layout.blocks = stacks_.pop(layout.blocks)) {
    append_if_known(tokens_.dedent, out);
  }
}

bool Indenter::precede(std::string_view lexeme, Layout& layout, Sentence& out) {
  if (std::exchange(layout.follows_break, false)) {
    const bool is_deeper = layout.indentation > stacks_.top(layout.blocks);
    close_blocks(layout.indentation, layout, out);
    if (is_deeper) {
      layout.blocks =
          stacks_.push(layout.blocks, layout.indentation, [](std::monostate none) { return none; });
      append_if_known(tokens_.indent, out);
    }
  }
  layout.has_token = true;
  if (std::ranges::count(tokens_.written.opening, lexeme) > 0) {
    ++layout.brackets;
  } else if (layout.brackets > 0 && std::ranges::count(tokens_.written.closing, lexeme) > 0) {
    --layout.brackets;
  }
  return layout.indentation == stacks_.top(layout.blocks);
}

void Indenter::finish(Layout& layout, Sentence& out) const {
  close_blocks(Column(), layout, out);
}

}  // namespace gramprobe
