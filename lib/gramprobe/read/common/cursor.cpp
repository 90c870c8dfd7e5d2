#include "gramprobe/read/common/cursor.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <utility>

#include <fmt/core.h>
#include <unicode/uchar.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

bool is_letter(char32_t character) {
  if (character < 0x80) {
    return is_ascii_letter(character);
  }
  return (U_GET_GC_MASK(static_cast<UChar32>(character)) & (U_GC_L_MASK | U_GC_M_MASK)) != 0;
}

bool is_word_character(char32_t character) {
  return is_letter(character) || is_digit(character) || character == '_';
}

bool is_word_character_or_hyphen(char32_t character) {
  return is_word_character(character) || character == '-';
}

char straight_quote(char32_t character) {
  if (character == '\'' || character == U'‘' || character == U'’') {
    return '\'';
  }
  return character == '"' || character == U'“' || character == U'”' || character == U'„' ? '"' : '\0';
}

Cursor::Nesting::Nesting(Cursor& cursor) : cursor_(cursor) {
  if (cursor.depth_ >= kMaxNesting) {
    throw LimitError(cursor.here(),
                     fmt::format("this is nested deeper than the limit of {} levels", kMaxNesting));
  }
  ++cursor.depth_;
}

Cursor::Cursor(const SourcePtr& source, Diagnostics& diagnostics)
    : Cursor(Span(source, 0, source->text().size()), diagnostics) {}

Cursor::Cursor(const Span& part, Diagnostics& diagnostics)
    : source_(part.source()),
      text_(source_->text().substr(0, part.end())),
      offset_(part.begin()),
      diagnostics_(&diagnostics) {}

Cursor::Cursor(const Span& part)
    : source_(part.source()),
      text_(source_->text().substr(0, part.end())),
      offset_(part.begin()),
      ignored_(std::make_shared<Diagnostics>()) {}

char32_t Cursor::peek(std::size_t ahead) const {
  std::size_t at = offset_;
  for (; ahead > 0 && at < text_.size(); --ahead) {
    next_code_point(text_, at);
  }
  return at < text_.size() ? next_code_point(text_, at) : 0;
}

Span Cursor::here() const {
  Cursor ahead = *this;
  if (ahead.take_while(is_word_character).empty() && !at_line_end()) {
    ahead.take();
  }
  return ahead.span_from(offset_);
}

void Cursor::seek(std::size_t offset) {
  offset_ = std::min(offset, text_.size());
}

char32_t Cursor::take() {
  return at_end() ? 0 : next_code_point(text_, offset_);
}

bool Cursor::accept(std::string_view text) {
  const bool found = looking_at(text);
  offset_ += found ? text.size() : 0;
  return found;
}

bool Cursor::accept_word(std::string_view word) {
  const std::size_t begin = offset_;
  if (accept(word) && !is_word_character(peek())) {
    return true;
  }
  offset_ = begin;
  return false;
}

void Cursor::expect(std::string_view text) {
  if (!accept(text)) {
    fail_expecting(ticked(text));
  }
}

std::optional<std::uint32_t> Cursor::take_number(unsigned base, std::size_t most_digits) {
  const std::string_view digits = rest().substr(0, most_digits);
  std::uint32_t value = std::numeric_limits<std::uint32_t>::max();
  const char* const end =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, static_cast<int>(base)).ptr;
  offset_ += static_cast<std::size_t>(end - digits.data());
  return end == digits.data() ? std::nullopt : std::optional(value);
}

std::optional<std::uint32_t> Cursor::take_count() {
  const std::size_t begin = offset_;
  const std::optional<std::uint32_t> count = take_number();
  if (count > kMaxRepetition) {
    throw LimitError(span_from(begin), fmt::format("this count is above the limit of {}",
                                                   counted(kMaxRepetition, "repetition")));
  }
  return count;
}

std::string_view Cursor::take_quoted() {
  const std::size_t begin = offset_;
  const char32_t open = take();
  // A straight quote closes only with itself, so that a curly one can stand between two.
  const auto closes = [&](char32_t each) {
    return open < 0x80 ? each == open : straight_quote(each) == straight_quote(open);
  };
  const std::string_view text = take_while([&](char32_t each) { return each != '\n' && !closes(each); });
  fail_at_line_end(begin, "quote");
  take();
  return text;
}

void Cursor::skip_white_space() {
  take_while([](char32_t each) { return each == '\n' || is_blank(each); });
}

Span Cursor::skip_line() {
  const std::size_t begin = offset_;
  seek(text_.find('\n', offset_));
  return span_from(begin);
}

bool Cursor::skip_past(std::string_view text) {
  seek(text_.find(text, offset_));
  return accept(text);
}

bool Cursor::skip_comment(std::string_view open, std::string_view close) {
  const std::size_t begin = offset_;
  if (!accept(open)) {
    return false;
  }
  if (!skip_past(close)) {
    report(Span(source_, begin, begin + open.size()),
           fmt::format("this comment is never closed with {}", ticked(close)));
  }
  return true;
}

void Cursor::skip_nested_comment(std::string_view open, std::string_view close, std::string help) {
  const Span opening(source_, offset_, offset_ + open.size());
  for (std::size_t depth = 0; !at_end();) {
    if (accept(open)) {
      ++depth;
    } else if (!accept(close)) {
      take();
    } else if (--depth == 0) {
      return;
    }
  }
  report(opening, fmt::format("this comment is never closed with {}", ticked(close)), std::move(help));
}

void Cursor::skip_c_trivia() {
  for (skip_white_space(); looking_at("//") || looking_at("/*"); skip_white_space()) {
    if (!skip_comment("/*", "*/")) {
      skip_line();
    }
  }
}

void Cursor::report(Span place, std::string message, std::string help) {
  // A reader that looks ahead passes the same mistake twice.
  if (!diagnostics_->empty() && diagnostics_->back().severity == Severity::Error &&
      diagnostics_->back().place() == place) {
    return;
  }
  diagnostics_->push_back(diagnose(Code::Syntax, std::move(place), std::move(message), std::move(help)));
  const auto is_error = [](const Diagnostic& each) { return each.severity == Severity::Error; };
  if (static_cast<std::size_t>(std::ranges::count_if(*diagnostics_, is_error)) >= kMaxErrors) {
    diagnostics_->back().notes.push_back(
        {.text = fmt::format("reading stopped after {} errors", kMaxErrors)});
    throw InputError(*diagnostics_);
  }
}

void Cursor::fail(Span place, std::string message, std::string help) {
  report(std::move(place), std::move(message), std::move(help));
  throw ReadFailure();
}

void Cursor::fail_at_line_end(std::size_t begin, std::string_view what) {
  if (at_line_end()) {
    fail(span_from(begin), fmt::format("this {} is not closed on its line", what));
  }
}

void Cursor::fail_expecting(std::string_view what, std::string help) {
  std::string found = ticked(printable(here().text()));
  if (at_line_end()) {
    found = offset_ == source_->text().size() ? "the end of the file" : "the end of the line";
  } else if (peek() >= 0x80 && straight_quote(peek()) != 0) {
    found = "the curly quote " + found;
    help = fmt::format("write a straight quote: {}", straight_quote(peek()));
  } else if (peek() >= 0x80 && !is_letter(peek())) {
    found += fmt::format(" (U+{:04X})", static_cast<std::uint32_t>(peek()));
  }
  fail(here(), fmt::format("expected {}, but found {}", what, found), std::move(help));
}

bool Cursor::attempt(const std::function<void()>& read, const std::function<void()>& recover) {
  const std::size_t begin = offset_;
  try {
    read();
    return true;
  } catch (const ReadFailure&) {
    recover();
  }
  if (offset_ <= begin) {
    seek(begin);
    take();
  }
  return false;
}

}  // namespace gramprobe
