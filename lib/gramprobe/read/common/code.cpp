#include "gramprobe/read/common/code.hpp"

#include <algorithm>
#include <array>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kLongestRawDelimiter = 16;

void skip_quoted(Cursor& cursor) {
  const char32_t quote = cursor.take();
  const std::size_t after_quote = cursor.offset();
  while (!cursor.at_line_end()) {
    const char32_t character = cursor.take();
    if (character == quote) {
      return;
    }
    if (character == '\\') {
      cursor.take();
    }
  }
  cursor.seek(after_quote);
}

/// Go's and D's `raw strings`, and Java's text blocks.
bool skip_verbatim(Cursor& cursor, std::string_view quote) {
  if (!cursor.accept(quote)) {
    return false;
  }
  const std::size_t after_quote = cursor.offset();
  if (!cursor.skip_past(quote)) {
    cursor.seek(after_quote);
  }
  return true;
}

/// What follows the `R` of C++'s `R"delimiter(text)delimiter"`.
void skip_raw_string(Cursor& cursor, std::string_view prefix) {
  constexpr std::array<std::string_view, 5> kPrefixes{"R", "LR", "uR", "UR", "u8R"};
  if (cursor.peek() != '"' || std::ranges::find(kPrefixes, prefix) == kPrefixes.end()) {
    return;
  }
  const std::string_view opening = cursor.rest().substr(1, kLongestRawDelimiter + 1);
  const std::size_t length = opening.find_first_of("(\" \n");
  if (length != std::string_view::npos && opening[length] == '(') {
    cursor.skip_past(")" + std::string(opening.substr(0, length)) + "\"");
  }
}

/// The quote in `1'000` opens nothing.
void skip_number(Cursor& cursor) {
  cursor.take_while(is_word_character);
  while (cursor.peek() == '\'' && is_word_character(cursor.peek(1))) {
    cursor.take();
    cursor.take_while(is_word_character);
  }
}

}  // namespace

std::string_view take_code_token(Cursor& cursor) {
  const std::string_view text = cursor.rest();
  const std::size_t begin = cursor.offset();
  const char32_t first = cursor.peek();
  if (is_digit(first)) {
    skip_number(cursor);
  } else if (is_word_character(first)) {
    skip_raw_string(cursor, cursor.take_while(is_word_character));
  } else if (cursor.accept("\\")) {
    cursor.take();
  } else if (!skip_verbatim(cursor, "`") &&
             !(cursor.looking_at("\"\"\"\n") && skip_verbatim(cursor, R"(""")"))) {
    if (first == '"' || first == '\'') {
      skip_quoted(cursor);
    } else {
      cursor.take();
    }
  }
  return text.substr(0, cursor.offset() - begin);
}

void skip_braced_code(Cursor& cursor) {
  const Span opening = cursor.here();
  std::size_t depth = 0;
  while (!cursor.at_end()) {
    const std::string_view token = take_code_token(cursor);
    if (token == "{") {
      ++depth;
    } else if (token == "}" && --depth == 0) {
      return;
    }
    cursor.skip_c_trivia();
    // D's comments. In the other languages `/+` could be a division, which nobody writes with a space after
    // it.
    while (cursor.looking_at("/+ ") && cursor.skip_comment("/+", "+/")) {
      cursor.skip_c_trivia();
    }
  }
  cursor.fail(opening, "this `{` is never closed");
}

void skip_prologue(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  cursor.expect("%{");
  const Span opening = cursor.span_from(begin);
  for (cursor.skip_c_trivia(); !cursor.at_end(); cursor.skip_c_trivia()) {
    if (cursor.accept("%}")) {
      return;
    }
    take_code_token(cursor);
  }
  cursor.fail(opening, "this `%{` is never closed", "end the code with `%}`");
}

void skip_dead_code(Cursor& cursor) {
  for (std::size_t depth = 1; depth > 0 && !cursor.at_end(); cursor.skip_line()) {
    cursor.skip_white_space();
    if (cursor.accept("#")) {
      cursor.skip_blanks();
      depth += cursor.looking_at("if") ? 1U : 0U;
      depth -= cursor.looking_at("endif") || (depth == 1 && cursor.looking_at("el")) ? 1U : 0U;
    }
  }
}

std::vector<std::string_view> code_tokens(const Span& code) {
  Cursor cursor(code);
  std::vector<std::string_view> tokens;
  for (cursor.skip_c_trivia(); !cursor.at_end(); cursor.skip_c_trivia()) {
    tokens.push_back(take_code_token(cursor));
  }
  return tokens;
}

char32_t take_c_escape(Cursor& cursor) {
  if (const auto octal = cursor.take_number(8, 3)) {
    return *octal;
  }
  const char32_t letter = cursor.take();
  if (letter == 'x') {
    return cursor.take_number(16, 2).value_or(letter);
  }
  constexpr std::u32string_view kLetters = U"abfnrtv";
  constexpr std::u32string_view kControls = U"\a\b\f\n\r\t\v";
  const std::size_t position = kLetters.find(letter);
  return position == std::u32string_view::npos ? letter : kControls[position];
}

std::string take_c_string(Cursor& cursor, HexEscape hex) {
  const std::size_t begin = cursor.offset();
  const char32_t opening = cursor.take();
  const bool is_curly = opening != static_cast<char32_t>(straight_quote(opening));
  std::string text;
  while (!cursor.at_line_end()) {
    const std::size_t start = cursor.offset();
    char32_t character = cursor.take();
    if (character == opening || (is_curly && straight_quote(character) == straight_quote(opening))) {
      return text;
    }
    const char32_t next = cursor.peek();
    if (character == '\\' && (next == 'u' || next == 'U' || (next == 'x' && hex == HexEscape::FourDigits))) {
      const std::size_t digits = cursor.take() == 'U' ? 8 : 4;
      character = cursor.take_number(16, digits).value_or(kInvalidCodePoint);
      if (character > kLastCodePoint || (character >= 0xD800 && character <= 0xDFFF)) {
        cursor.report(cursor.span_from(start), "this escape names no character");
        character = '?';
      }
    } else if (character == '\\' && !cursor.at_line_end()) {
      character = take_c_escape(cursor);
    }
    append_utf8(character, text);
  }
  cursor.fail(cursor.span_from(begin), "this quote is not closed on its line");
}

}  // namespace gramprobe
