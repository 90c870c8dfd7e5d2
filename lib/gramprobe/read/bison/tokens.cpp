#include "gramprobe/read/bison/tokens.hpp"

#include <algorithm>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe {
namespace {

using Kind = BisonToken::Kind;

bool is_name_character(char32_t character) {
  return is_word_character(character) || character == '.' || character == '-';
}

/// Yacc takes a comma for white space.
void skip_trivia(Cursor& cursor) {
  cursor.skip_c_trivia();
  while (cursor.accept(",") || cursor.looking_at("#line ")) {
    if (cursor.looking_at("#line ")) {
      cursor.skip_line();
    }
    cursor.skip_c_trivia();
  }
}

/// A tag is a type, which may be `std::pair<int, decltype(a->b)>`.
void skip_tag(Cursor& cursor) {
  const Span opening = cursor.here();
  std::size_t depth = 0;
  while (!cursor.at_end()) {
    cursor.accept("->");
    const char32_t character = cursor.take();
    if (character == '<') {
      ++depth;
    } else if (character == '>' && --depth == 0) {
      return;
    }
  }
  cursor.fail(opening, "this `<` is never closed");
}

BisonToken take_directive(Cursor& cursor) {
  if (cursor.looking_at("%{")) {
    skip_prologue(cursor);
    return {.kind = Kind::Separator};
  }
  cursor.take();
  if (cursor.accept("%")) {
    return {.kind = Kind::Separator, .text = "%%"};
  }
  if (cursor.accept("?")) {
    cursor.skip_c_trivia();
    if (cursor.peek() != '{') {
      cursor.fail_expecting("`{` after `%?`");
    }
    skip_braced_code(cursor);
    return {.kind = Kind::Predicate};
  }
  std::string name(cursor.take_while(is_name_character));
  if (name.empty() && is_one_of(cursor.peek(), U"<>=")) {
    append_utf8(cursor.take(), name);
  }
  std::ranges::replace(name, '_', '-');
  return {.kind = Kind::Directive, .text = "%" + name};
}

BisonToken take_quoted(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  const Kind kind = straight_quote(cursor.peek()) == '"' ? Kind::String : Kind::Character;
  std::string text = take_c_string(cursor);
  if (kind == Kind::Character && to_code_points(text).size() != 1) {
    cursor.report(cursor.span_from(begin), "single quotes must hold exactly one character",
                  "a longer token takes double quotes");
  }
  return {.kind = kind, .text = std::move(text)};
}

BisonToken take_translatable(Cursor& cursor) {
  cursor.expect("_(");
  const std::size_t begin = cursor.offset();
  BisonToken token = take_quoted(cursor);
  token.span = cursor.span_from(begin);
  cursor.expect(")");
  return token;
}

BisonToken take_label(Cursor& cursor) {
  cursor.take();
  cursor.skip_c_trivia();
  std::string name(cursor.take_while(is_name_character));
  cursor.skip_c_trivia();
  cursor.expect("]");
  return {.kind = Kind::Label, .text = std::move(name)};
}

BisonToken take_token(Cursor& cursor) {
  const char32_t first = cursor.peek();
  if (first == '%') {
    return take_directive(cursor);
  }
  if (first == '{') {
    skip_braced_code(cursor);
    return {.kind = Kind::Code};
  }
  if (first == '<') {
    skip_tag(cursor);
    return {.kind = Kind::Tag};
  }
  if (first == '[') {
    return take_label(cursor);
  }
  if (straight_quote(first) != 0) {
    return take_quoted(cursor);
  }
  if (cursor.looking_at("_(\"")) {
    return take_translatable(cursor);
  }
  if (is_digit(first)) {
    const bool is_hexadecimal = cursor.accept("0x") || cursor.accept("0X");
    return {.kind = Kind::Number,
            .text = std::to_string(cursor.take_number(is_hexadecimal ? 16 : 10).value_or(0))};
  }
  if (is_name_character(first) && first != '-') {
    return {.kind = Kind::Name, .text = std::string(cursor.take_while(is_name_character))};
  }
  BisonToken token{.kind = Kind::Punctuation};
  append_utf8(cursor.take(), token.text);
  return token;
}

}  // namespace

std::vector<BisonToken> bison_tokens(Cursor& cursor) {
  std::vector<BisonToken> tokens;
  bool is_in_rules = false;
  const auto add_token = [&] {
    const std::size_t begin = cursor.offset();
    BisonToken token = take_token(cursor);
    if (!token.span) {
      token.span = cursor.span_from(begin);
    }
    is_in_rules = is_in_rules || (token.kind == Kind::Separator && token.text == "%%");
    tokens.push_back(std::move(token));
  };
  for (skip_trivia(cursor); !cursor.at_end() && !(is_in_rules && cursor.looking_at("%%"));
       skip_trivia(cursor)) {
    cursor.attempt(add_token, [&] { cursor.skip_line(); });
  }
  tokens.push_back({.kind = Kind::End, .span = cursor.here()});
  return tokens;
}

}  // namespace gramprobe
