#include "gramprobe/read/antlr/pieces.hpp"

#include <optional>

#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/utf16.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lex/patterns/unicode.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::antlr {
namespace {

constexpr std::size_t kShortEscapeDigits = 4;

bool is_name_character(char32_t character) {
  return is_word_character(character) || character == U'·' || character == U'‿' || character == U'⁀';
}

/// After `\u`.
char32_t take_code_point(Cursor& cursor, std::size_t begin) {
  const bool has_braces = cursor.accept("{");
  const std::size_t first = cursor.offset();
  const char32_t value = cursor.take_number(16, has_braces ? std::string_view::npos : kShortEscapeDigits)
                             .value_or(kInvalidCodePoint);
  const bool is_closed = has_braces ? cursor.accept("}") : cursor.offset() == first + kShortEscapeDigits;
  if (!is_closed || value > kLastCodePoint) {
    cursor.report(cursor.span_from(begin), "this is not a code point", "write `\\u00E9` or `\\u{1F600}`");
    return '?';
  }
  return value;
}

/// Versions of ANTLR differ in which unknown escapes they refuse. Here each is the character itself.
char32_t take_character(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  if (!cursor.accept("\\")) {
    return cursor.take();
  }
  if (cursor.accept("u")) {
    return take_code_point(cursor, begin);
  }
  const char32_t letter = cursor.at_line_end() ? '\\' : cursor.take();
  const std::size_t index = std::u32string_view(U"nrtbf").find(letter);
  return index == std::u32string_view::npos ? letter : U"\n\r\t\b\f"[index];
}

/// At `\p{` or `\P{`.
CharSet take_property(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  const bool is_negated = cursor.peek(1) == 'P';
  cursor.seek(begin + 3);
  const std::string_view name =
      cursor.take_while([](char32_t each) { return each != '}' && each != ']' && each != '\n'; });
  cursor.expect("}");
  const std::optional<CharSet> characters = unicode_property(name);
  if (!characters) {
    cursor.report(cursor.span_from(begin), fmt::format("there is no Unicode property {}", ticked(name)));
    return {};
  }
  return is_negated ? characters->complement() : *characters;
}

Span take_value(Cursor& cursor) {
  cursor.skip_c_trivia();
  const std::size_t begin = cursor.offset();
  if (cursor.peek() == '{') {
    skip_braced_code(cursor);
  } else if (cursor.peek() == '\'' || cursor.peek() == '"') {
    take_code_token(cursor);
  } else {
    do {
      take_name_or_number(cursor);
    } while (cursor.accept("."));
  }
  return cursor.span_from(begin);
}

}  // namespace

bool accept_next(Cursor& cursor, std::string_view text) {
  cursor.skip_c_trivia();
  return cursor.accept(text);
}

void expect_next(Cursor& cursor, std::string_view text) {
  cursor.skip_c_trivia();
  cursor.expect(text);
}

Span take_name(Cursor& cursor, std::string_view what) {
  cursor.skip_c_trivia();
  const std::size_t begin = cursor.offset();
  if (is_digit(cursor.peek()) || cursor.take_while(is_name_character).empty()) {
    cursor.fail_expecting(what);
  }
  return cursor.span_from(begin);
}

Span take_name_or_number(Cursor& cursor) {
  cursor.skip_c_trivia();
  const std::size_t begin = cursor.offset();
  return cursor.take_number() ? cursor.span_from(begin) : take_name(cursor, "a name or a number");
}

bool is_token_name(std::string_view name) {
  std::size_t offset = 0;
  return !name.empty() && u_isUUppercase(static_cast<UChar32>(next_code_point(name, offset))) != 0;
}

std::u32string take_literal(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  std::u32string text;
  for (cursor.take(); !cursor.accept("'");) {
    cursor.fail_at_line_end(begin, "quote");
    const char32_t character = take_character(cursor);
    if (U16_IS_TRAIL(character) && !text.empty() && U16_IS_LEAD(text.back())) {
      text.back() = static_cast<char32_t>(U16_GET_SUPPLEMENTARY(text.back(), character));
    } else {
      text.push_back(character);
    }
  }
  return text;
}

CharSet range_of(char32_t first, char32_t last, bool ignores_case) {
  const auto lower = [](char32_t each) {
    return static_cast<char32_t>(u_tolower(static_cast<UChar32>(each)));
  };
  const auto upper = [](char32_t each) {
    return static_cast<char32_t>(u_toupper(static_cast<UChar32>(each)));
  };
  CharSet characters(first, last);
  if (ignores_case && (lower(first) == first) == (lower(last) == last) &&
      lower(last) - lower(first) == upper(last) - upper(first)) {
    characters.add(lower(first), lower(last));
    characters.add(upper(first), upper(last));
  }
  return characters;
}

CharSet take_set(Cursor& cursor, bool ignores_case) {
  const std::size_t begin = cursor.offset();
  CharSet characters;
  for (cursor.take(); !cursor.accept("]");) {
    const std::size_t member = cursor.offset();
    cursor.fail_at_line_end(begin, "`[`");
    if (cursor.looking_at("\\p{") || cursor.looking_at("\\P{")) {
      characters.add(take_property(cursor));
      continue;
    }
    const char32_t first = take_character(cursor);
    const bool is_range = cursor.peek(1) != ']' && cursor.peek(1) != '\n' && cursor.accept("-");
    const char32_t last = is_range ? take_character(cursor) : first;
    if (last < first) {
      cursor.report(cursor.span_from(member), "this range runs backwards", "write `\\-` for a hyphen");
    }
    characters.add(range_of(first, last, ignores_case));
  }
  return characters;
}

void skip_arguments(Cursor& cursor) {
  if (!accept_next(cursor, "[")) {
    return;
  }
  const Span opening = cursor.span_from(cursor.offset() - 1);
  for (std::size_t depth = 1; depth > 0;) {
    if (cursor.at_end()) {
      cursor.fail(opening, "this `[` is never closed");
    }
    const std::string_view token = take_code_token(cursor);
    depth += token == "[" ? 1 : 0;
    depth -= token == "]" ? 1 : 0;
  }
}

void skip_action(Cursor& cursor) {
  cursor.skip_c_trivia();
  if (cursor.peek() != '{') {
    cursor.fail_expecting("`{`");
  }
  skip_braced_code(cursor);
}

Options take_element_options(Cursor& cursor) {
  Options options;
  if (accept_next(cursor, "<") && !accept_next(cursor, ">")) {
    do {
      const Span name = take_value(cursor);
      options.emplace(name.text(), accept_next(cursor, "=") ? take_value(cursor) : Span());
    } while (accept_next(cursor, ","));
    expect_next(cursor, ">");
  }
  return options;
}

bool accept_block(Cursor& cursor, std::string_view keyword) {
  cursor.skip_c_trivia();
  const std::size_t begin = cursor.offset();
  if (cursor.accept_word(keyword) && accept_next(cursor, "{")) {
    return true;
  }
  cursor.seek(begin);
  return false;
}

Options take_prequel(Cursor& cursor) {
  Options options;
  for (std::size_t end = cursor.offset();; end = cursor.offset()) {
    if (accept_block(cursor, "options")) {
      while (!accept_next(cursor, "}")) {
        const Span name = take_name(cursor, "an option or `}`");
        expect_next(cursor, "=");
        options.insert_or_assign(std::string(name.text()), take_value(cursor));
        accept_next(cursor, ";");
      }
    } else if (cursor.accept("@")) {
      do {
        take_name(cursor, "the name of an action");
      } while (accept_next(cursor, "::"));
      skip_action(cursor);
    } else {
      cursor.seek(end);
      return options;
    }
  }
}

}  // namespace gramprobe::antlr
