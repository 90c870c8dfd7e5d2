#include "gramprobe/read/detect/documents.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/guesses.hpp"
#include "gramprobe/read/common/rule_head.hpp"
#include "gramprobe/read/detect/blocks.hpp"

namespace gramprobe {
namespace {

struct Line {
  Span span;  ///< Without its indentation.
  std::size_t indentation;

  [[nodiscard]] std::string_view text() const { return span.text(); }
  [[nodiscard]] bool is_blank() const { return text().find_first_not_of(" \t\f") == std::string_view::npos; }
};

using Lines = std::vector<Line>;

Lines lines_of(const SourcePtr& source) {
  Lines lines;
  for (Cursor cursor(source); !cursor.at_end(); cursor.accept("\n")) {
    const std::size_t indentation = cursor.take_while(is_blank).size();
    lines.push_back({cursor.skip_line(), indentation});
  }
  return lines;
}

Span span_of(Lines::const_iterator first, Lines::const_iterator end) {
  return {first->span.source(), first->span.begin() - first->indentation, std::prev(end)->span.end()};
}

void blank_out(std::string& text, std::size_t begin, std::size_t end) {
  std::replace_if(
      text.begin() + static_cast<std::ptrdiff_t>(begin), text.begin() + static_cast<std::ptrdiff_t>(end),
      [](char byte) { return byte != '\n'; }, ' ');
}

/// Leaves out a block in a language that is named, and is none for grammars; and is false then.
bool add_block(std::string_view label, Lines::const_iterator first, Lines::const_iterator end,
               std::vector<CodeBlock>& blocks) {
  const std::string language = lower_case(label);
  constexpr std::array kGrammarLabels{"bnf", "grammar", "productionlist", "antlr", "bison", "yacc"};
  const bool is_marked =
      language.ends_with("`lark") ||
      std::ranges::any_of(kGrammarLabels, [&](std::string_view each) { return has_part(language, each); });
  const bool is_plain = std::ranges::none_of(language, is_small_letter<char>) || has_part(language, "text") ||
                        has_part(language, "txt") || has_part(language, "none");
  if (first != end && (is_marked || is_plain)) {
    blocks.push_back({span_of(first, end), is_marked});
  }
  return is_marked || is_plain;
}

/// More alternatives of the rule above, after a blank line.
bool continues_a_rule(const Line& line) {
  return line.text().starts_with('|') || line.text().starts_with("/ ");
}

/// The end of the lines from `first` on that are blank or indented further than `indentation`.
Lines::const_iterator end_of_indented(Lines::const_iterator first, Lines::const_iterator end,
                                      std::size_t indentation) {
  return std::find_if(first, end,
                      [&](const Line& line) { return !line.is_blank() && line.indentation <= indentation; });
}

/// Takes one `>` off each line of the quotation that begins at `first`, and returns its end.
Lines::iterator unquote(Lines::iterator first, Lines::iterator end, std::string& text) {
  for (; first != end && first->text().starts_with('>'); ++first) {
    text[first->span.begin()] = ' ';
    Cursor cursor(first->span);
    cursor.take();
    cursor.accept(" ");
    const std::size_t indentation = cursor.take_while(is_blank).size();
    *first = {Span(cursor.source(), cursor.offset(), first->span.end()), indentation};
  }
  return first;
}

bool is_indented_code(const Line& line) {
  constexpr std::size_t kCodeIndentation = 4;
  return line.indentation >= kCodeIndentation ||
         has_part(line.span.source()->text().substr(line.span.begin() - line.indentation, line.indentation),
                  '\t');
}

/// Returns the line after the block that opens at `open`.
Lines::iterator take_fenced(Lines::iterator open, Lines::iterator limit, std::vector<CodeBlock>& blocks,
                            std::string& text) {
  const std::string_view fence = open->text().substr(0, open->text().find_first_not_of(open->text().front()));
  const auto close =
      std::find_if(open + 1, limit, [&](const Line& each) { return each.text().starts_with(fence); });
  const auto end = close == limit ? close : close + 1;
  if (!add_block(open->text(), open + 1, close, blocks)) {
    blank_out(text, open->span.begin(), std::prev(end)->span.end());
  }
  return end;
}

std::vector<CodeBlock> markdown_blocks(const SourcePtr& source, std::string& text) {
  const auto ends_indented = [](const Line& blank, const Line& next) {
    return blank.is_blank() && !next.is_blank() && !(is_indented_code(next) && continues_a_rule(next));
  };
  Lines lines = lines_of(source);
  std::string unquoted = text;
  std::vector<CodeBlock> blocks;
  std::vector<Lines::iterator> limits{lines.end()};  // Of the document, and of each quotation that is open.
  for (auto line = lines.begin(); line != lines.end();) {
    if (line == limits.back()) {
      limits.pop_back();
    } else if (line->text().starts_with("```") || line->text().starts_with("~~~")) {
      line = take_fenced(line, limits.back(), blocks, text);
    } else if (line->text().starts_with('>')) {
      limits.push_back(unquote(line, limits.back(), unquoted));
    } else if (is_indented_code(*line) && !line->is_blank() &&
               (line == lines.begin() || (line - 1)->is_blank())) {
      const auto end = std::adjacent_find(line, limits.back(), ends_indented);
      add_block("", line, end, blocks);
      line = end;
    } else {
      ++line;
    }
  }
  // Prose keeps its marks: without them it would be indented, and so pass for more of a rule.
  const SourcePtr plain = make_source(source->path(), std::move(unquoted));
  for (CodeBlock& block : blocks) {
    block.span = Span(plain, block.span.begin(), block.span.end());
    text.replace(block.span.begin(), block.span.text().size(), block.span.text());
  }
  return blocks;
}

/// Sphinx writes `name` and `~group:name` for a rule, and a colon before each further line of one.
void strip_production_markup(const Line& line, std::string& text) {
  const std::size_t begin = line.span.begin();
  blank_out(text, begin, begin + (line.text().starts_with(':') ? 1 : 0));
  for (std::size_t open = line.text().find('`'); open != std::string_view::npos;) {
    const std::size_t close = line.text().find('`', open + 1);
    if (close == std::string_view::npos || line.text().substr(open + 1).starts_with('"')) {
      return;
    }
    const std::size_t colon = line.text().substr(open, close - open).find_last_of("~:");
    blank_out(text, begin + open, begin + open + 1 + (colon == std::string_view::npos ? 0 : colon));
    text[begin + close] = ' ';
    // A sign after the name must still touch it.
    const std::size_t sign = begin + close + 1;
    if (sign < text.size() && has_part("*+?", text[sign])) {
      std::swap(text[sign - 1], text[sign]);
    }
    open = line.text().find('`', close + 1);
  }
}

std::vector<CodeBlock> restructured_blocks(const Lines& lines, std::string& text) {
  std::vector<CodeBlock> blocks;
  for (auto line = lines.begin(); line != lines.end();) {
    const bool is_list = line->text().starts_with(".. productionlist::");
    const bool is_code = line->text().starts_with(".. code") && has_part(line->text(), "::");
    if (!is_list && !is_code && (!line->text().ends_with("::") || line->text().starts_with(".."))) {
      ++line;
      continue;
    }
    const auto end = end_of_indented(line + 1, lines.end(), line->indentation);
    const std::string_view label = is_code ? line->text().substr(line->text().rfind(':')) : "";
    const auto is_option = [&](const Line& each) { return is_code && each.text().starts_with(':'); };
    add_block(is_list ? line->text() : label, std::find_if_not(line + 1, end, is_option), end, blocks);
    for (++line; line != end; ++line) {
      if (is_list) {
        strip_production_markup(*line, text);
      }
    }
  }
  return blocks;
}

/// `2.1.  Syntax`, in the first column.
bool is_section_heading(const Line& line) {
  const std::size_t end = line.text().find_first_not_of("0123456789.");
  return line.indentation == 0 && end >= 2 && end != std::string_view::npos &&
         line.text().substr(end - 1).starts_with(".  ") &&
         line.text().find_first_of("=>") == std::string_view::npos && !has_part(line.text(), "→");
}

/// Each paragraph that is indented. One that goes on after the end of a page is joined to its first part.
std::vector<CodeBlock> rfc_blocks(const Lines& lines, std::string& text) {
  std::vector<CodeBlock> blocks;
  std::size_t indentation = 0;
  bool follows_page = false;
  for (auto line = lines.begin(); line != lines.end();) {
    if (line->is_blank() || line->indentation == 0) {
      blank_out(text, line->span.begin() - line->indentation, line->span.end());
      follows_page = follows_page || has_part(line->text(), "[Page ");
      ++line;
      continue;
    }
    const auto end = std::find_if(line, lines.end(),
                                  [](const Line& each) { return each.is_blank() || each.indentation == 0; });
    Cursor start(line->span);
    if ((std::exchange(follows_page, false) || continues_a_rule(*line)) && !blocks.empty() &&
        line->indentation > indentation && !take_rule_head(start)) {
      blocks.back().span = blocks.back().span.through(span_of(line, end));
    } else {
      blocks.push_back({span_of(line, end)});
      indentation = line->indentation;
    }
    line = end;
  }
  return blocks;
}

/// Where the next arrow begins, from `from` on.
std::size_t find_latex_arrow(std::string_view text, std::size_t from = 0) {
  for (std::size_t at = text.find('\\', from); at != std::string_view::npos; at = text.find('\\', at + 1)) {
    const std::string_view rest = text.substr(at + 1);
    if (rest.starts_with("rightarrow") || rest.starts_with("longrightarrow") ||
        (rest.starts_with("to") && (rest.size() == 2 || !is_ascii_letter(rest[2])))) {
      return at;
    }
  }
  return std::string_view::npos;
}

bool has_latex_arrow(std::string_view text) {
  return find_latex_arrow(text) != std::string_view::npos;
}

/// Passes over one command or sign of a formula. Returns whether it is only markup.
bool take_markup(Cursor& cursor, std::size_t& open_commands) {
  for (const std::string_view command : {"\\text{", "\\texttt{", "\\textbf{", "\\textit{", "\\mathrm{",
                                         "\\mathit{", "\\mathtt{", "\\mathbf{"}) {
    if (cursor.accept(command)) {
      ++open_commands;
      return true;
    }
  }
  if (cursor.accept("\\begin{") || cursor.accept("\\end{")) {
    cursor.skip_past("}");
    cursor.skip_comment("{", "}");
    return true;
  }
  if (open_commands > 0 && cursor.accept("}")) {
    --open_commands;
    return true;
  }
  if (cursor.accept("%")) {
    cursor.skip_line();
    return true;
  }
  if (cursor.accept("&") || cursor.accept("$") || cursor.accept("\\[") || cursor.accept("\\]") ||
      cursor.accept("\\\\") || cursor.accept("\\ ") || cursor.accept("\\;") || cursor.accept("\\,") ||
      cursor.accept_word("\\quad") || cursor.accept_word("\\qquad")) {
    return true;
  }
  cursor.take();
  return false;
}

/// Writes the arrow at `at` as `->`, unless readers know it. One in a second row of the line cannot be told
/// from a terminal.
void simplify_arrow(const Line& line, std::size_t at, std::string& text) {
  const std::size_t begin = line.span.begin() + at;
  const std::size_t end = begin + (text[begin + 1] == 't' ? 3 : line.text().find("arrow", at) + 5 - at);
  if (const std::string_view arrow = std::string_view(text).substr(begin);
      !arrow.starts_with("\\to ") && !arrow.starts_with("\\rightarrow")) {
    blank_out(text, begin, end);
    text[begin] = '-';
    text[begin + 1] = '>';
  }
  const std::size_t row = line.text().find("\\\\", at);
  if (row != std::string_view::npos && find_latex_arrow(line.text(), row + 2) != std::string_view::npos) {
    throw InputError(Code::Syntax,
                     Span(line.span.source(), line.span.begin() + row, line.span.begin() + row + 2),
                     "a second rule begins in this line", "start a new line after each `\\\\`");
  }
}

/// Returns whether the line is part of a rule.
bool strip_latex(const Line& line, bool follows_rule, std::string& text) {
  std::size_t open_commands = 0;
  for (Cursor cursor(line.span); !cursor.at_end();) {
    const std::size_t begin = cursor.offset();
    if (cursor.peek() == '\\' && is_one_of(cursor.peek(1), U"{}&$%#_")) {
      text[begin] = ' ';
      cursor.seek(begin + 2);
    } else if (take_markup(cursor, open_commands)) {
      blank_out(text, begin, cursor.offset());
    }
  }
  const std::string_view rest = std::string_view(text).substr(line.span.begin(), line.text().size());
  const std::string_view start = rest.substr(std::min(rest.find_first_not_of(' '), rest.size()));
  if (const std::size_t arrow = find_latex_arrow(rest); arrow != std::string_view::npos) {
    simplify_arrow(line, arrow, text);
    return true;
  }
  const bool is_next_row = follows_rule && line.text().starts_with('&');
  if (is_next_row || has_part(rest, "::=") || start.starts_with('|') || start.starts_with("\\mid") ||
      start.starts_with("\\vert")) {
    return true;
  }
  blank_out(text, line.span.begin(), line.span.end());
  return false;
}

bool is_latex(std::string_view text, std::string_view extension) {
  return extension == ".tex" || (has_latex_arrow(text) && (has_part(text, "\\begin{") ||
                                                           has_part(text, "\\text") || has_part(text, "$$")));
}

std::vector<CodeBlock> blocks_of(const SourcePtr& source, std::string_view extension, std::string& text) {
  if (extension == ".md" || extension == ".markdown") {
    return markdown_blocks(source, text);
  }
  if (extension == ".rst" || has_part(source->text(), ".. productionlist::")) {
    return restructured_blocks(lines_of(source), text);
  }
  const Lines lines = extension == ".txt" || extension.empty() ? lines_of(source) : Lines();
  return std::ranges::any_of(lines, is_section_heading) ? rfc_blocks(lines, text) : std::vector<CodeBlock>();
}

}  // namespace

SourcePtr grammar_in_document(const SourcePtr& source, Diagnostics& diagnostics) {
  const std::string extension = lower_case(std::filesystem::path(source->path()).extension().string());
  std::string text(source->text());
  const std::vector<CodeBlock> blocks = blocks_of(source, extension, text);
  std::vector<Span> chosen = grammar_blocks(blocks);
  const auto is_surely_rules = [](const CodeBlock& block) {
    const std::string_view code = block.span.text();
    return block.is_marked || has_part(code, "::=") || has_part(code, "->") || has_part(code, "→") ||
           has_part(code, '|');
  };
  const bool has_formulas = is_latex(source->text(), extension) &&
                            (chosen.empty() || std::ranges::none_of(blocks, is_surely_rules));
  if (has_formulas) {
    chosen.clear();
    bool is_in_rule = false;
    for (const Line& line : lines_of(source)) {
      is_in_rule = strip_latex(line, is_in_rule, text);
    }
  } else if (chosen.empty() && !(extension == ".md" || extension == ".markdown")) {
    return source;
  } else if (!chosen.empty()) {
    std::size_t done = 0;
    for (const Span& block : chosen) {
      blank_out(text, std::exchange(done, block.end()), block.begin());
    }
    blank_out(text, done, text.size());
  }
  SourcePtr grammar =
      std::make_shared<const Source>(source->path(), std::move(text), std::string(source->text()));
  if (chosen.size() < blocks.size() && !chosen.empty()) {
    Guesses(diagnostics)
        .tell("document", Span(grammar, chosen.front().begin(), chosen.front().begin()),
              fmt::format("the grammar was read from {} of this document, starting here",
                          counted(chosen.size(), "block")),
              "the others were taken for prose or examples; to choose by yourself, put the rules in a file "
              "of their own");
  }
  return grammar;
}

}  // namespace gramprobe
