#include "gramprobe/read/coco/cursor.hpp"

#include <algorithm>
#include <array>

#include <unicode/utf.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe {
namespace {

constexpr std::array<std::string_view, 8> kSections{"IGNORECASE", "CHARACTERS", "TOKENS",      "PRAGMAS",
                                                    "COMMENTS",   "IGNORE",     "PRODUCTIONS", "END"};
constexpr std::array<std::string_view, 8> kOtherKeywords{"ANY",    "CONTEXT", "FROM", "IF",
                                                         "NESTED", "SYNC",    "TO",   "WEAK"};

}  // namespace

CocoCursor::CocoCursor(const SourcePtr& source, Diagnostics& diagnostics) : cursor_(source, diagnostics) {
  finish_step();
}

void CocoCursor::finish_step() {
  last_end_ = cursor_.offset();
  for (cursor_.skip_white_space();; cursor_.skip_white_space()) {
    if (cursor_.looking_at("/*")) {
      cursor_.skip_nested_comment("/*", "*/", "Coco/R's comments nest");
    } else if (cursor_.looking_at("//")) {
      cursor_.skip_line();
    } else if (cursor_.accept("$")) {  // An option, such as `$namespace=a.b`.
      cursor_.take_while(is_word_character);
      if (cursor_.accept("=")) {
        cursor_.take_while([](char32_t each) { return each != '\n' && !is_blank(each); });
      }
    } else {
      return;
    }
  }
}

Span CocoCursor::span_from(std::size_t begin) const {
  return {cursor_.source(), begin, std::max(begin, last_end_)};
}

bool CocoCursor::at(std::string_view token) const {
  if (!cursor_.looking_at(token)) {
    return false;
  }
  const char32_t next = cursor_.peek(token.size());
  if (token == "(" || token == ".") {
    return next != '.';
  }
  return !is_letter(cursor_.peek()) || !is_word_character(next);
}

bool CocoCursor::at_section() const {
  return cursor_.at_end() || std::ranges::any_of(kSections, [&](std::string_view word) { return at(word); });
}

bool CocoCursor::at_name() const {
  return is_word_character(cursor_.peek()) && !is_digit(cursor_.peek()) && !at_section() &&
         std::ranges::none_of(kOtherKeywords, [&](std::string_view word) { return at(word); });
}

bool CocoCursor::accept(std::string_view token) {
  if (!at(token)) {
    return false;
  }
  cursor_.accept(token);
  finish_step();
  return true;
}

void CocoCursor::expect(std::string_view token) {
  if (!accept(token)) {
    cursor_.fail_expecting(ticked(token));
  }
}

Expression CocoCursor::take_symbol() {
  const std::size_t begin = offset();
  if (at_name()) {
    std::string name(cursor_.take_while(is_word_character));
    finish_step();
    return make_name(std::move(name), span_from(begin));
  }
  if (!at_string()) {
    cursor_.fail_expecting("a name or a string");
  }
  std::string text = take_c_string(cursor_, HexEscape::FourDigits);
  finish_step();
  if (text.empty()) {
    cursor_.fail(span_from(begin), "a string cannot be empty");
  }
  return make_literal(std::move(text), span_from(begin));
}

std::optional<char32_t> CocoCursor::take_code() {
  Cursor ahead = cursor_;
  const bool is_escape = ahead.accept("'\\u") || ahead.accept("'\\x");
  const auto accept_spaced = [&](std::string_view text) {
    const bool found = ahead.accept(text);
    ahead.skip_blanks();
    return found;
  };
  if (!is_escape && !(accept_spaced("CHR") && accept_spaced("("))) {
    return std::nullopt;
  }
  const char32_t code = ahead.take_number(is_escape ? 16 : 10).value_or(kInvalidCodePoint);
  ahead.skip_blanks();
  if (code > kLastCodePoint || (is_escape && !U_IS_SURROGATE(code)) || !ahead.accept(is_escape ? "'" : ")")) {
    return std::nullopt;
  }
  cursor_.seek(ahead.offset());
  finish_step();
  return code;
}

void CocoCursor::skip_token() {
  take_code_token(cursor_);
  finish_step();
}

bool CocoCursor::skip_code(std::string_view open, std::string_view close) {
  const std::size_t begin = offset();
  if (!accept(open)) {
    return false;
  }
  const Span opening = span_from(begin);
  while (!accept(close)) {
    if (cursor_.at_end()) {
      cursor_.fail(opening, "this " + ticked(open) + " is never closed with " + ticked(close));
    }
    skip_token();
  }
  return true;
}

bool CocoCursor::skip_action() {
  return skip_code("(.", ".)");
}

bool CocoCursor::skip_attributes() {
  return skip_code("<.", ".>") || skip_code("<", ">");
}

void CocoCursor::skip_condition() {
  const Span opening = cursor_.here();
  expect("(");
  for (std::size_t depth = 1; depth > 0; skip_token()) {
    if (cursor_.at_end()) {
      cursor_.fail(opening, "this `(` is never closed");
    }
    depth += cursor_.peek() == '(' ? 1U : 0U;
    depth -= cursor_.peek() == ')' ? 1U : 0U;
  }
}

void CocoCursor::attempt_declaration(const std::function<void()>& read) {
  const auto skip_declaration = [&] {
    while (!at_section() && !accept(".")) {
      if (!accept("..") && !skip_action()) {
        skip_token();
      }
    }
  };
  cursor_.attempt(read, [&] {
    finish_step();
    cursor_.attempt(skip_declaration, [] {});
  });
}

Expression CocoCursor::take_choice(const std::function<Expression()>& read_term) {
  const Cursor::Nesting nesting(cursor_);
  const std::size_t begin = offset();
  std::vector<Expression> terms;
  do {
    terms.push_back(read_term());
  } while (accept("|"));
  return make_choice(std::move(terms), span_from(begin));
}

std::optional<Expression> CocoCursor::take_bracketed(const std::function<Expression()>& read_inside) {
  const std::size_t begin = offset();
  const char32_t open = cursor_.peek();
  if (!accept("(") && !accept("[") && !accept("{")) {
    return std::nullopt;
  }
  Expression inside = read_inside();
  if (open == '(') {
    expect(")");
    inside.span = inside.kind == Expression::Kind::Choice ? span_from(begin) : inside.span;
    return inside;
  }
  expect(open == '[' ? "]" : "}");
  return make_repeat(std::move(inside), 0, open == '[' ? 1 : kUnbounded, span_from(begin));
}

}  // namespace gramprobe
