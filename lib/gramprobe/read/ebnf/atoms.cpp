#include "gramprobe/read/ebnf/atoms.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/lex/patterns/regex.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/character_forms.hpp"
#include "gramprobe/read/ebnf/brackets.hpp"

namespace gramprobe {
namespace {

bool names_white_space(std::string_view text) {
  return has_part(text, "\\n") || has_part(text, "\\t");
}

/// `\d`, `\w` or `\s`.
bool has_shorthand(std::string_view text) {
  return std::ranges::adjacent_find(text, [](char first, char second) {
           return first == '\\' && (second == 'd' || second == 'w' || second == 's');
         }) != text.end();
}

bool uses_c_escapes(std::string_view text) {
  return !has_part(text, "#x") &&
         (names_white_space(text) || has_part(text, R"("\"")") || has_part(text, R"('\'')"));
}

}  // namespace

EbnfAtoms::EbnfAtoms(EbnfScanner& scanner)
    : scanner_(scanner),
      cursor_(scanner.cursor()),
      has_escapes_(scanner.is(Notation::Wirth) || scanner.is(Notation::Pgen) ||
                   uses_c_escapes(cursor_.source()->text())) {}

std::optional<Expression> EbnfAtoms::take() {
  const std::size_t begin = cursor_.offset();
  if (std::optional<Expression> range = take_dashed()) {
    return range;
  }
  std::optional<Expression> low = take_single();
  if (!low || !accept_dots(scanner_)) {
    return low;
  }
  const std::optional<Expression> high = take_single();
  const std::optional<char32_t> first = only_character(*low);
  const std::optional<char32_t> last = high ? only_character(*high) : std::nullopt;
  if (!first || !last || *first > *last) {
    cursor_.fail(scanner_.span_from(begin), "a range goes from one character up to another");
  }
  return make_characters(CharSet(*first, *last), scanner_.span_from(begin));
}

std::optional<Expression> EbnfAtoms::take_dashed() {
  const std::size_t begin = cursor_.offset();
  const bool is_class = cursor_.peek() == '[';
  if (is_class && scanner_.is(Notation::Iso)) {
    return std::nullopt;  // It has no classes, so this is an option.
  }
  std::optional<CharSet> characters = is_class ? take_quoted_class(cursor_) : take_dashed_range(cursor_);
  if (!characters) {
    return std::nullopt;
  }
  const Span span = cursor_.span_from(begin);
  if (is_class) {
    scanner_.guesses().tell("quoted class", span, "these brackets were read as a character class",
                            "for an option, write `(...)?`");
  } else {
    scanner_.guesses().tell("dashed range", span, "this was read as a range of characters",
                            "if `-` is a terminal, put it in quotes");
  }
  scanner_.skip_gap();
  return make_characters(std::move(*characters), span);
}

std::optional<Expression> EbnfAtoms::take_single() {
  const std::size_t begin = cursor_.offset();
  std::optional<Expression> atom;
  if (straight_quote(cursor_.peek()) != 0 || cursor_.peek() == '`') {
    std::string text = take_text();
    atom = make_literal(std::move(text), cursor_.span_from(begin));
  } else if (const std::optional<char32_t> code = take_code()) {
    atom = make_characters(CharSet(*code), cursor_.span_from(begin));
  } else if (at_class()) {
    CharSet characters = take_class();
    atom = make_characters(std::move(characters), cursor_.span_from(begin));
  }
  if (atom) {
    scanner_.skip_gap();
  }
  return atom;
}

std::string EbnfAtoms::take_text() {
  const std::size_t begin = cursor_.offset();
  // Wirth doubles a quote inside quotes, and Oberon's report just writes three.
  if (scanner_.is(Notation::Wirth) &&
      (cursor_.accept(R"("""")") || cursor_.accept(R"(""")") || cursor_.accept("'''"))) {
    return std::string(cursor_.span_from(begin).text().substr(0, 1));
  }
  if (has_escapes_ && cursor_.peek() != '`') {
    if (std::optional<std::string> text = take_escaped_literal(cursor_)) {
      tell_of_escapes(begin);
      return std::move(*text);
    }
  }
  return std::string(cursor_.take_quoted());
}

void EbnfAtoms::tell_of_escapes(std::size_t begin) {
  const Span written = cursor_.span_from(begin);
  if ((scanner_.is(Notation::W3c) || scanner_.is(Notation::Iso)) && has_part(written.text(), '\\')) {
    scanner_.guesses().tell("escapes", written,
                            "a backslash was read as an escape, as in C, which this notation lacks",
                            "for a backslash itself, write `#x5C`");
  }
}

std::optional<char32_t> EbnfAtoms::take_code() {
  const std::size_t begin = cursor_.offset();
  const std::optional<char32_t> code = take_character_code(cursor_);
  if (code > kLastCodePoint) {
    cursor_.fail(cursor_.span_from(begin), "Unicode ends at #x10FFFF");
  }
  return code;
}

bool EbnfAtoms::at_class() {
  if (cursor_.peek() != '[' || scanner_.is(Notation::Pgen)) {
    return false;
  }
  const BracketContent content = bracket_content(cursor_, scanner_.survey());
  if (!scanner_.is(Notation::W3c)) {
    return content != BracketContent::Symbols && at_character_class(cursor_);
  }
  if (content == BracketContent::Symbols) {
    scanner_.guesses().tell("option", cursor_.here(),
                            "these brackets were read as an option, since they hold symbols",
                            "for a character class, write its characters as codes, such as `[#x61#x62]`");
  } else if (content == BracketContent::Word) {
    scanner_.guesses().tell("class", cursor_.here(),
                            "these brackets were read as a character class, since no rule has that name",
                            "for an option, write `?` after the name");
  }
  return content != BracketContent::Symbols;
}

CharSet EbnfAtoms::take_class() {
  const std::size_t begin = cursor_.offset();
  cursor_.take();
  const std::string_view text = cursor_.rest().substr(0, cursor_.rest().find_first_of("]\n"));
  const bool has_escapes = has_escapes_ || names_white_space(text) || has_shorthand(text);
  const bool is_negated = cursor_.accept("^");
  CharSet characters;
  while (!cursor_.accept("]")) {
    cursor_.fail_at_line_end(begin, "character class");
    characters.add(take_class_range(has_escapes));
  }
  if (characters.empty() && !is_negated) {
    cursor_.fail(cursor_.span_from(begin), "this character class is empty", "write `]` as `#x5D`");
  }
  if (has_escapes) {
    tell_of_escapes(begin);
  }
  return is_negated ? characters.complement() : characters;
}

CharSet EbnfAtoms::take_class_range(bool has_escapes) {
  const std::size_t begin = cursor_.offset();
  if (has_escapes && cursor_.peek() == '\\' && is_one_of(cursor_.peek(1), U"dwsDWS")) {
    cursor_.seek(begin + 2);
    return parse_regex(cursor_.span_from(begin)).characters;
  }
  const char32_t first = take_class_member(has_escapes);
  const bool is_range =
      cursor_.peek() == '-' && cursor_.peek(1) != ']' && cursor_.peek(1) != '\n' && cursor_.accept("-");
  const char32_t last = is_range ? take_class_member(has_escapes) : first;
  if (first > last) {
    cursor_.fail(cursor_.span_from(begin), "this range runs backwards",
                 "write a plain `-` first or last, or as `#x2D`");
  }
  return {first, last};
}

char32_t EbnfAtoms::take_class_member(bool has_escapes) {
  if (const std::optional<char32_t> code = take_code()) {
    return *code;
  }
  if (!has_escapes || !cursor_.accept("\\")) {
    return cursor_.take();
  }
  if (is_one_of(cursor_.peek(), U"]-[^.*+?(){}|$")) {
    return cursor_.take();
  }
  return take_escape(cursor_);
}

std::optional<char32_t> only_character(const Expression& expression) {
  if (expression.kind == Expression::Kind::Characters && expression.characters.size() == 1) {
    return expression.characters.ranges().front().first;
  }
  const std::u32string characters = to_code_points(expression.text);
  return characters.size() == 1 ? std::optional(characters.front()) : std::nullopt;
}

bool accept_dots(EbnfScanner& scanner) {
  return scanner.accept("…") || scanner.accept("...") || scanner.accept("..");
}

}  // namespace gramprobe
