#include "gramprobe/read/ebnf/expression.hpp"

#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lower/labels.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe {

namespace {

/// ISO's `3 * x`.
bool at_count(Cursor cursor) {
  const bool has_number = cursor.take_number().has_value();
  cursor.skip_white_space();
  return has_number && cursor.looking_at("*");
}

}  // namespace

EbnfExpressions::EbnfExpressions(EbnfScanner& scanner, Syntax& syntax)
    : scanner_(scanner),
      cursor_(scanner.cursor()),
      atoms_(scanner),
      syntax_(syntax),
      has_bare_signs_(scanner.is(Notation::Wirth) &&
                      (scanner.survey().quoted_signs == 0 ||
                       scanner.survey().stray_signs > scanner.survey().quoted_signs / 2)) {}

std::vector<Expression> EbnfExpressions::read_body(const Span& arrow) {
  depth_ = 0;
  const Survey& survey = scanner_.survey();
  is_one_a_line_ = survey.arrow == Arrow::Colon && scanner_.gap().line_breaks > 0 &&
                   !survey.has_bars_at_line_edges && !survey.is_terminated();
  return read_alternatives(arrow);
}

std::vector<Expression> EbnfExpressions::read_alternatives(Span opening) {
  std::vector<Expression> alternatives;
  if (depth_ == 0 && scanner_.gap().line_breaks > 0 && cursor_.peek() == '|') {
    scanner_.guesses().tell("leading bar", cursor_.here(),
                            "this `|` was read as layout, with no empty alternative before it",
                            "for an empty alternative, write `()`");
    scanner_.accept("|");
  }
  while (true) {
    if (!alternatives.empty() && (cursor_.looking_at("..") || cursor_.looking_at("…"))) {
      add_range(alternatives);
    } else {
      alternatives.push_back(read_sequence(opening));
    }
    opening = cursor_.here();
    // The order settles a conflict with the later alternatives, as a resolver would.
    alternatives.back().is_guarded = at_ordered_choice();
    const bool is_next_line = is_one_a_line_ && depth_ == 0 && !at_sequence_end(true);
    if (is_next_line) {
      scanner_.guesses().tell("one a line", opening, "this line was read as another alternative",
                              "if it continues the one above, start the rule on the line of its name");
    } else if (!accept_bar()) {
      return alternatives;
    }
  }
}

/// `"a" | ... | "z"`
void EbnfExpressions::add_range(std::vector<Expression>& alternatives) {
  constexpr char32_t kWidest = 255;
  const std::size_t begin = cursor_.offset();
  accept_dots(scanner_);
  const Span dots = scanner_.span_from(begin);
  const std::optional<char32_t> first = only_character(alternatives.back());
  std::optional<Expression> high = accept_bar() ? std::optional(read_primary()) : std::nullopt;
  const std::optional<char32_t> last = high ? only_character(*high) : std::nullopt;
  if (!first || !last || *first >= *last || *last - *first > kWidest) {
    cursor_.fail(dots, "it is not clear what these dots stand for", "write the alternatives out");
  }
  for (Expression* end : {&alternatives.back(), &*high}) {
    end->kind = end->kind == Expression::Kind::Name ? Expression::Kind::Literal : end->kind;
  }
  for (char32_t each = *first + 1; each < *last; ++each) {
    alternatives.push_back({.kind = Expression::Kind::Literal, .span = dots});
    append_utf8(each, alternatives.back().text);
  }
  alternatives.push_back(std::move(*high));
}

bool EbnfExpressions::at_ordered_choice() const {
  return scanner_.is(Notation::W3c) && cursor_.peek() == '/';
}

/// Where every other sign is quoted, a bare `/` is no terminal.
bool EbnfExpressions::at_slash_for_bar() const {
  const Survey& survey = scanner_.survey();
  return scanner_.is(Notation::Wirth) && cursor_.peek() == '/' && survey.quotes > 0 &&
         survey.stray_signs == survey.slashes;
}

bool EbnfExpressions::accept_bar() {
  if (at_slash_for_bar()) {
    scanner_.guesses().tell_of_slash(cursor_.here(), Slash::Choice);
    return scanner_.accept("/");
  }
  if (at_ordered_choice()) {
    scanner_.guesses().tell(
        "ordered choice", cursor_.here(),
        "the ordered choice `/` settles its own conflicts, but was read as taking no input away",
        "results may include input that the order forbids", Severity::Warning);
    return scanner_.accept("/");
  }
  return scanner_.accept("|") ||
         (scanner_.is(Notation::Iso) && !at_close() && (scanner_.accept("/") || scanner_.accept("!")));
}

bool EbnfExpressions::at_close() const {
  return is_one_of(cursor_.peek(), U")]}") ||
         (scanner_.is(Notation::Iso) && (cursor_.looking_at("/)") || cursor_.looking_at(":)")));
}

/// pgen has no empty alternatives, so its `a || b` can only be an operator that lacks its quotes.
bool EbnfExpressions::at_bare_operator() const {
  return scanner_.is(Notation::Pgen) && (cursor_.looking_at("|| ") || cursor_.looking_at("&& "));
}

bool EbnfExpressions::at_sequence_end(bool is_first) const {
  const char32_t next = cursor_.peek();
  const bool is_bar = (next == '|' && !at_bare_operator()) || at_ordered_choice() ||
                      (!is_first && at_slash_for_bar()) ||
                      (is_one_of(next, U"/!") && scanner_.is(Notation::Iso));
  if (cursor_.at_end() || is_bar || at_close() || scanner_.at_directive() || scanner_.at_scanner_hint() ||
      (scanner_.at_terminator() && (depth_ == 0 || !has_bare_signs_))) {
    return true;
  }
  const EbnfScanner::Gap& gap = scanner_.gap();
  if (gap.line_breaks == 0) {
    return scanner_.survey().arrow == Arrow::Long && !is_first && !is_digit(next) && next != '[' &&
           scanner_.at_head();
  }
  // Without terminators, only the layout tells a rule's last line from the prose after it.
  const bool is_prose = !scanner_.survey().is_terminated() && !gap.is_indented && is_letter(next) &&
                        (gap.has_blank_line || (scanner_.is(Notation::Pgen) && !is_first));
  return scanner_.at_head() || (depth_ == 0 && (is_prose || (is_one_a_line_ && !is_first)));
}

Expression EbnfExpressions::read_sequence(const Span& opening) {
  const std::size_t begin = cursor_.offset();
  std::vector<Expression> items;
  while (!at_sequence_end(items.empty())) {
    if (!has_bare_signs_ &&
        (scanner_.is(Notation::Iso) || (!items.empty() && scanner_.is(Notation::Wirth))) &&
        scanner_.accept(",")) {
      continue;
    }
    const Span next = cursor_.here();
    if (scanner_.is(Notation::W3c) && scanner_.accept("&")) {
      std::ignore = read_repetition();
      scanner_.guesses().tell("lookahead", next, "lookahead with `&` is not followed",
                              "results may include input that it would forbid", Severity::Warning);
    } else {
      items.push_back(read_difference());
    }
  }
  const Span span = items.empty() ? opening : scanner_.span_from(begin);
  return make_sequence(std::move(items), span);
}

Expression EbnfExpressions::read_difference() {
  const std::size_t begin = cursor_.offset();
  Expression kept = read_repetition();
  const auto at_minus = [&] {
    return is_one_of(cursor_.peek(), U"-−–") && !has_bare_signs_ && !scanner_.is(Notation::Pgen) &&
           !cursor_.looking_at("->") && !scanner_.at_head();
  };
  while (at_minus()) {
    cursor_.take();
    scanner_.skip_gap();
    if (!at_sequence_end(true) && cursor_.peek() != ',') {
      Expression removed = read_repetition();
      kept = make_except(std::move(kept), std::move(removed), scanner_.span_from(begin));
    } else if (kept.kind == Expression::Kind::Repeat && kept.most == kUnbounded) {
      kept.least = 1;  // ISO's `{x}-`: any number, except none.
      kept.span = scanner_.span_from(begin);
    } else {
      cursor_.fail_expecting("what to leave out");
    }
  }
  return kept;
}

bool EbnfExpressions::at_postfix() const {
  const bool is_glued = scanner_.gap().begin == cursor_.offset();
  if (cursor_.peek() == '{') {
    return is_digit(cursor_.peek(1)) && is_glued && (!has_bare_signs_ || scanner_.survey().counts > 0) &&
           !scanner_.is(Notation::Iso);
  }
  if (!is_one_of(cursor_.peek(), U"*+?") || (scanner_.gap().line_breaks > 0 && scanner_.at_head())) {
    return false;
  }
  if (has_bare_signs_) {
    return is_glued && !is_word_character(cursor_.peek(1)) && cursor_.peek(1) != '<';
  }
  return is_glued || !scanner_.is(Notation::Iso);
}

Expression EbnfExpressions::read_repetition() {
  const std::size_t begin = cursor_.offset();
  if (scanner_.is(Notation::Iso) && at_count(cursor_)) {
    const std::uint32_t count = cursor_.take_count().value_or(0);
    scanner_.skip_gap();
    scanner_.accept("*");
    Expression item = read_primary();
    return make_repeat(std::move(item), count, count, scanner_.span_from(begin));
  }
  bool is_braced = cursor_.peek() == '{';
  Expression item = read_primary();
  for (; at_postfix(); is_braced = false) {
    const char32_t sign = cursor_.take();
    if (sign == '{') {
      item = read_counts(std::move(item), begin);
      continue;
    }
    scanner_.skip_gap();
    if (is_braced && sign != '?') {  // `{x}+` is one loop, not two.
      item.least = sign == '+' ? 1 : 0;
      item.span = scanner_.span_from(begin);
    } else {
      item = make_repeat(std::move(item), sign == '+' ? 1 : 0, sign == '?' ? 1 : kUnbounded,
                         scanner_.span_from(begin));
    }
  }
  return item;
}

/// `{2}`, `{2,}` or `{2,4}`, after the brace.
Expression EbnfExpressions::read_counts(Expression item, std::size_t begin) {
  const std::uint32_t least = cursor_.take_count().value_or(0);
  std::uint32_t most = least;
  if (cursor_.accept(",")) {
    cursor_.skip_blanks();
    most = cursor_.take_count().value_or(kUnbounded);
  }
  cursor_.expect("}");
  if (least > most) {
    cursor_.fail(cursor_.span_from(begin), "the least count is above the greatest");
  }
  scanner_.skip_gap();
  return make_repeat(std::move(item), least, most, scanner_.span_from(begin));
}

Expression EbnfExpressions::read_primary() {
  if (std::optional<Expression> atom = atoms_.take()) {
    return std::move(*atom);
  }
  if (std::optional<Expression> bracketed = read_brackets()) {
    return std::move(*bracketed);
  }
  const std::size_t begin = cursor_.offset();
  std::string name = scanner_.take_name();
  if (name.empty()) {
    return read_sign();
  }
  scanner_.skip_gap();
  const bool is_number = name.find_first_not_of("0123456789") == std::string::npos;
  return (is_number ? make_literal : make_name)(std::move(name), scanner_.span_from(begin));
}

std::optional<Expression> EbnfExpressions::read_brackets() {
  const std::size_t begin = cursor_.offset();
  const bool is_iso = scanner_.is(Notation::Iso);
  const auto repeated = [&](std::string_view close, std::uint32_t most) {
    Expression inside = read_enclosed(begin, close);
    return make_repeat(std::move(inside), 0, most, scanner_.span_from(begin));
  };
  if (is_iso && cursor_.accept("(/")) {
    return repeated("/)", 1);
  }
  if (is_iso && cursor_.accept("(:")) {
    return repeated(":)", kUnbounded);
  }
  if (cursor_.accept("[")) {
    return repeated("]", 1);
  }
  if (cursor_.accept("{")) {
    return repeated("}", kUnbounded);
  }
  return cursor_.accept("(") ? std::optional(read_enclosed(begin, ")")) : std::nullopt;
}

Expression EbnfExpressions::read_enclosed(std::size_t begin, std::string_view close) {
  const Cursor::Nesting nesting(cursor_);
  const Span opening = cursor_.span_from(begin);
  scanner_.skip_gap();
  ++depth_;
  std::vector<Expression> alternatives = read_alternatives(opening);
  --depth_;
  if (!scanner_.accept(close)) {
    if (at_close()) {
      cursor_.fail_expecting(ticked(close));
    }
    cursor_.fail(opening, fmt::format("this {} is never closed", ticked(opening.text())));
  }
  return make_choice(std::move(alternatives), scanner_.span_from(begin));
}

Expression EbnfExpressions::read_sign() {
  const std::size_t begin = cursor_.offset();
  if (at_bare_operator()) {
    const Span sign(cursor_.source(), begin, begin + 2);
    scanner_.guesses().tell("bare operator", sign, "this was read as a terminal", "put it in quotes");
    scanner_.accept(sign.text());
    return {.kind = Expression::Kind::Literal, .span = sign, .text = std::string(sign.text())};
  }
  if (scanner_.accept("$")) {
    return make_end_of_input(scanner_.span_from(begin));
  }
  if (scanner_.is(Notation::W3c) && !cursor_.looking_at("..") && scanner_.accept(".")) {
    return make_characters(CharSet::any(), scanner_.span_from(begin));
  }
  if (!scanner_.is(Notation::W3c) && !scanner_.is(Notation::Pgen) && !has_bare_signs_ &&
      cursor_.skip_comment("?", "?")) {
    const Span special = cursor_.span_from(begin);
    scanner_.skip_gap();
    syntax_.tokens.push_back({.name = label_of(special), .span = special});
    scanner_.guesses().tell("special sequence", special,
                            "a special sequence is read as one token, spelled as it is written",
                            "to give it a meaning, replace it with a name and add `%token NAME /pattern/`");
    return make_name(syntax_.tokens.back().name, special);
  }
  if (!has_bare_signs_ || cursor_.at_end()) {
    cursor_.fail_expecting("a name, a quoted terminal or a bracket",
                           "if this is a terminal, put it in quotes");
  }
  if (is_one_of(cursor_.take(), U"!&*+-/:<=>")) {
    cursor_.take_while([](char32_t each) { return is_one_of(each, U"&*+-:=>"); });
  }
  const Span sign = cursor_.span_from(begin);
  if (sign.text() == "/" && scanner_.survey().bars == 0) {
    scanner_.guesses().tell_of_slash(sign, Slash::Terminal);
  }
  scanner_.skip_gap();
  return make_literal(std::string(sign.text()), sign);
}

}  // namespace gramprobe
