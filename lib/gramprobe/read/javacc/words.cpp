#include "gramprobe/read/javacc/words.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::javacc {
namespace {

/// `a() (b()) (c()) …` looks like a target until it ends, so without a limit each part would read the rest.
constexpr std::size_t kMostTargetParts = 12;

bool is_name_character(char32_t character) {
  return is_word_character(character) || character == '$';
}

void append_utf16(char32_t character, std::u32string& units) {
  if (character > 0xFFFF) {
    units += 0xD800 + ((character - 0x10000) >> 10U);
    character = 0xDC00 + (character & 0x3FFU);
  }
  units += character;
}

}  // namespace

Words::Words(const SourcePtr& source, Diagnostics& diagnostics) : cursor_(source, diagnostics) {
  finish_step();
}

void Words::finish_step() {
  last_end_ = cursor_.offset();
  cursor_.skip_c_trivia();
}

Span Words::span_from(std::size_t begin) const {
  return {cursor_.source(), begin, std::max(begin, last_end_)};
}

bool Words::at(std::string_view token) const {
  return cursor_.looking_at(token) &&
         !(is_ascii_letter(token.front()) && is_name_character(cursor_.peek(token.size())));
}

bool Words::at_name() const {
  return is_name_character(cursor_.peek()) && !is_digit(cursor_.peek());
}

bool Words::accept(std::string_view token) {
  if (!at(token)) {
    return false;
  }
  cursor_.accept(token);
  finish_step();
  return true;
}

void Words::expect(std::string_view token) {
  if (!accept(token)) {
    cursor_.fail_expecting(ticked(token));
  }
}

Span Words::take_name(std::string_view what) {
  if (!at_name()) {
    cursor_.fail_expecting(what);
  }
  const std::size_t begin = offset();
  cursor_.take_while(is_name_character);
  finish_step();
  return span_from(begin);
}

std::optional<std::uint32_t> Words::take_number() {
  const std::optional<std::uint32_t> number = cursor_.take_number();
  if (number) {
    finish_step();
  }
  return number;
}

char32_t Words::take_escape() {
  const std::size_t begin = offset() - 1;
  if (!cursor_.take_while([](char32_t each) { return each == 'u'; }).empty()) {
    const std::size_t digits = offset();
    const std::optional<std::uint32_t> unit = cursor_.take_number(16, 4);
    if (offset() != digits + 4) {
      cursor_.fail(cursor_.span_from(begin), "`\\u` needs four hexadecimal digits");
    }
    return *unit;
  }
  if (const std::optional<std::uint32_t> octal = cursor_.take_number(8, cursor_.peek() <= '3' ? 3 : 2)) {
    return *octal;
  }
  if (!is_one_of(cursor_.peek(), U"ntbrf\\'\"")) {
    cursor_.take();
    cursor_.fail(cursor_.span_from(begin), "JavaCC has no such escape", "a backslash is written `\\\\`");
  }
  return take_c_escape(cursor_);
}

std::u32string Words::take_string() {
  const std::size_t begin = offset();
  if (!cursor_.accept("\"")) {
    cursor_.fail_expecting("a string in double quotes");
  }
  std::u32string units;
  while (!cursor_.accept("\"")) {
    cursor_.fail_at_line_end(begin, "string");
    const char32_t character = cursor_.take();
    append_utf16(character == '\\' ? take_escape() : character, units);
  }
  finish_step();
  return units;
}

void Words::skip_token() {
  take_code_token(cursor_);
  finish_step();
}

bool Words::skip_bracketed(std::string_view open, std::string_view close) {
  std::size_t depth = 0;
  do {
    depth += at(open) ? 1U : 0U;
    depth -= at(close) ? 1U : 0U;
    skip_token();
  } while (depth > 0 && !at_end());
  return depth == 0;
}

Span Words::take_bracketed(std::string_view open, std::string_view close) {
  const Span opening = cursor_.here();
  if (!at(open)) {
    cursor_.fail_expecting(ticked(open));
  }
  if (!skip_bracketed(open, close)) {
    cursor_.fail(opening, fmt::format("this {} is never closed", ticked(open)));
  }
  return span_from(opening.begin());
}

bool Words::skip_assignment() {
  if (!at_name()) {
    return false;
  }
  Diagnostics told_later;
  Words ahead = *this;
  ahead.cursor_ = Cursor(Span(cursor_.source(), offset(), cursor_.source()->text().size()), told_later);
  ahead.take_name({});
  for (std::size_t part = 0; part < kMostTargetParts && !ahead.at("="); ++part) {
    if (ahead.at("(") || ahead.at("[")) {
      ahead.at("(") ? ahead.skip_bracketed("(", ")") : ahead.skip_bracketed("[", "]");
    } else if ((ahead.accept(".") || ahead.accept("->")) && ahead.at_name()) {
      ahead.take_name({});
    } else {
      return false;
    }
  }
  if (!ahead.at("=")) {
    return false;
  }
  cursor_.seek(ahead.offset());
  return accept("=");
}

}  // namespace gramprobe::javacc
