#include "gramprobe/read/ebnf/scanner.hpp"

namespace gramprobe {

EbnfScanner::EbnfScanner(const SourcePtr& source, Notation notation, Diagnostics& diagnostics)
    : cursor_(source, diagnostics),
      notation_(notation),
      guesses_(diagnostics),
      survey_(survey_rules(source)) {}

void EbnfScanner::skip_gap() {
  gap_ = {.begin = cursor_.offset(), .line_breaks = cursor_.offset() == 0 ? 1U : 0U};
  bool is_line_empty = false;
  while (true) {
    const bool has_blanks = !cursor_.take_while(is_blank).empty();
    gap_.is_indented = is_line_empty ? has_blanks : gap_.is_indented;
    if (cursor_.accept("\n")) {
      ++gap_.line_breaks;
      gap_.has_blank_line = gap_.has_blank_line || is_line_empty;
      is_line_empty = true;
    } else if (skip_comment() || skip_annotation()) {
      is_line_empty = false;
    } else {
      return;
    }
  }
}

bool EbnfScanner::accept(std::string_view text) {
  if (!cursor_.accept(text)) {
    return false;
  }
  skip_gap();
  return true;
}

bool EbnfScanner::skip_comment() {
  const std::size_t begin = cursor_.offset();
  // Where terminals are bare, `(*|/)` is a choice.
  const bool is_nested =
      cursor_.looking_at("(*") && (survey_.quotes > 0 || !is_one_of(cursor_.peek(2), U"|)"));
  if (is_nested) {
    cursor_.skip_nested_comment("(*", "*)");
  }
  if (is_nested || cursor_.skip_comment("/*", "*/")) {
    gap_.comment = cursor_.span_from(begin);
    const std::string_view text = gap_.comment.text();
    gap_.defines_white_space =
        gap_.defines_white_space || (has_part(text, "ws:") && has_part(text, "definition"));
    return true;
  }
  const bool is_code = cursor_.looking_at("#x") && is_hex_digit(cursor_.peek(2));
  const bool starts_line = gap_.line_breaks > 0 && !gap_.is_indented;
  const bool is_remark = starts_line && (cursor_.looking_at("--") || cursor_.looking_at("```") ||
                                         (cursor_.peek() == ';' && !survey_.is_terminated()));
  if (cursor_.looking_at("//") || (cursor_.peek() == '#' && !is_code) || is_remark) {
    cursor_.skip_line();
    return true;
  }
  return false;
}

/// XML's constraints, such as `[ WFC: Unique Att Spec ]`, links, and REx's code in `<? ?>`.
bool EbnfScanner::skip_annotation() {
  if (is(Notation::Pgen) || is(Notation::Iso) || cursor_.looking_at("<?TOKENS?>") ||
      cursor_.looking_at("<?ENCORE?>")) {
    return false;
  }
  Cursor ahead = cursor_;
  if (ahead.accept("[")) {
    ahead.skip_blanks();
    const std::string kind = lower_case(ahead.take_while(is_letter));
    const bool is_note = kind == "wfc" || kind == "vc" || kind == "nsc" || kind == "http" || kind == "https";
    return is_note && ahead.looking_at(":") && cursor_.skip_comment("[", "]");
  }
  return cursor_.skip_comment("<?", "?>");
}

std::optional<RuleHead> EbnfScanner::take_head() {
  return take_head(cursor_);
}

bool EbnfScanner::at_head() const {
  Cursor ahead = cursor_;
  return take_head(ahead).has_value();
}

std::optional<RuleHead> EbnfScanner::take_head(Cursor& cursor) const {
  Cursor ahead = cursor;
  std::optional<RuleHead> head = take_rule_head(ahead);
  if (!head) {
    head = RuleHead{.name = take_name(ahead)};
    head->name_span = ahead.span_from(cursor.offset());
    if (is(Notation::W3c)) {
      ahead.accept("?");  // REx: the shortest match counts.
    }
    ahead.skip_white_space();
    const std::size_t arrow_begin = ahead.offset();
    const std::optional<Arrow> arrow = head->name.empty() ? std::nullopt : take_arrow(ahead);
    if (!arrow || ahead.looking_at("=")) {
      return std::nullopt;
    }
    head->arrow = *arrow;
    head->arrow_span = ahead.span_from(arrow_begin);
  }
  if (head->arrow != survey_.arrow) {
    return std::nullopt;
  }
  cursor = ahead;
  return head;
}

std::string EbnfScanner::take_name() {
  return take_name(cursor_);
}

std::string EbnfScanner::take_name(Cursor& cursor) const {
  if (std::optional<std::string> angled = take_angle_name(cursor)) {
    return std::move(*angled);
  }
  std::string name(take_word(cursor));
  if (name.empty()) {
    return name;
  }
  for (Cursor ahead = cursor; is(Notation::Iso); cursor = ahead) {
    ahead.skip_blanks();
    const std::string_view word = take_word(ahead);
    if (word.empty()) {
      break;
    }
    name.append(" ").append(word);
  }
  // In `a'b'` the quote opens a literal; in `E' | T'` it does not.
  Cursor ahead = cursor;
  const std::string primes = take_primes(ahead);
  if (ahead.at_line_end() || is_blank(ahead.peek()) || (survey_.single_quotes == 0 && cursor.peek() != '`')) {
    name += primes;
    cursor = ahead;
  }
  if (is(Notation::W3c) && cursor.accept("^")) {  // REx: the token, in a context of the scanner.
    std::ignore = take_word(cursor);
  }
  return name;
}

bool EbnfScanner::at_directive() const {
  return cursor_.looking_at("@terminals") || cursor_.looking_at("@pass") || cursor_.looking_at("<?") ||
         cursor_.looking_at("%token") || cursor_.looking_at("%skip") || cursor_.looking_at("%start");
}

bool EbnfScanner::at_scanner_hint() const {
  if (!is(Notation::W3c) || gap_.line_breaks == 0) {
    return false;
  }
  Cursor ahead = cursor_;
  if (take_name(ahead).empty()) {
    ahead.take_while([](char32_t each) { return each != '\n' && !is_blank(each); });
  }
  ahead.skip_white_space();
  return ahead.accept("<<") || ahead.accept(">>") || ahead.accept("\\\\") || ahead.accept("==");
}

bool EbnfScanner::at_terminator() const {
  const char32_t sign = cursor_.peek();
  if ((sign != ';' && sign != '.') || cursor_.looking_at("..")) {
    return false;
  }
  // A full stop is also any character, and where terminals are bare either sign may be one.
  if (is(Notation::Iso) || (survey_.quoted_signs > 0 && (sign == ';' || !is(Notation::W3c)))) {
    return true;
  }
  Cursor ahead = cursor_;
  ahead.take();
  ahead.skip_blanks();
  const bool ends_line =
      ahead.at_line_end() || ahead.looking_at("(*") || ahead.looking_at("/") || ahead.looking_at("#");
  const std::size_t ends = sign == ';' ? survey_.semicolon_ends : survey_.full_stop_ends;
  return (ends_line && 2 * ends > survey_.rules) || (!ends_line && take_head(ahead).has_value());
}

}  // namespace gramprobe
