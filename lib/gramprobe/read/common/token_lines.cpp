#include "gramprobe/read/common/token_lines.hpp"

#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/lex/patterns/regex.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe {
namespace {

bool at_comment(const Cursor& cursor) {
  return cursor.looking_at("#") || cursor.looking_at("//") || cursor.looking_at("/*");
}

/// Stops at the closing slash or the end of the line, and says whether a `[` is open there. As in JavaScript,
/// a slash inside `[...]` does not end the pattern.
bool skip_pattern(Cursor& cursor) {
  bool is_in_class = false;
  while (!cursor.at_line_end() && (is_in_class || cursor.peek() != '/')) {
    const char32_t next = cursor.take();
    if (next == '\\' && !cursor.at_line_end()) {
      cursor.take();
    }
    is_in_class = next == '[' || (is_in_class && next != ']');
  }
  return is_in_class;
}

std::string_view take_flags(Cursor& cursor) {
  return cursor.take_while([](char32_t each) { return is_one_of(each, U"isu"); });
}

void skip_terminator(Cursor& cursor) {
  cursor.take_while([](char32_t each) { return each == ';' || each == '.' || is_blank(each); });
}

void read_token(Cursor& cursor, Syntax& syntax) {
  const std::size_t begin = cursor.offset();
  const std::optional<Expression> name = take_primed_name(cursor);
  if (!name) {
    cursor.fail_expecting("the name of a token");
  }
  TokenDeclaration token{.name = name->text, .span = name->span};
  cursor.skip_blanks();
  if (const std::size_t quote = cursor.offset(); straight_quote(cursor.peek()) != 0) {
    token.literal = take_escaped_literal(cursor);
    if (!token.literal || token.literal->empty()) {
      cursor.fail(cursor.span_from(begin), "a token's text must be in closed quotes, and not empty");
    }
    token.literal_spelling = make_literal(*token.literal, cursor.span_from(quote)).spelling;
  } else if (cursor.looking_at("/") && !at_comment(cursor)) {
    syntax.lexical.rules.push_back(
        {.name = token.name, .span = token.span, .pattern = take_pattern(cursor), .emits = {token.name}});
    if (!at_end_of_definition(cursor)) {
      cursor.fail_expecting("the end of the line", "write a `/` inside the pattern as `\\/`");
    }
    return;
  }
  syntax.tokens.push_back(std::move(token));
}

}  // namespace

bool at_end_of_definition(Cursor& cursor) {
  cursor.skip_blanks();
  while (cursor.skip_comment("/*", "*/") || cursor.accept(";")) {
    cursor.skip_blanks();
  }
  if (at_comment(cursor)) {
    cursor.skip_line();
  }
  return cursor.at_line_end();
}

Expression take_pattern(Cursor& cursor) {
  const std::size_t open = cursor.offset();
  if (!cursor.accept("/")) {
    cursor.fail_expecting("a pattern such as `/[0-9]+/`");
  }
  const bool is_in_class = skip_pattern(cursor);
  const Span pattern = cursor.span_from(open + 1);
  if (!cursor.accept("/")) {
    cursor.fail(cursor.span_from(open),
                is_in_class ? "a `[` in this pattern is not closed" : "this pattern is not closed with `/`");
  }
  const std::string_view flags = take_flags(cursor);
  try {
    return parse_regex(pattern,
                       {.ignores_case = has_part(flags, 'i'), .dot_matches_newline = has_part(flags, 's')});
  } catch (const InputError& error) {
    const Diagnostic& cause = error.diagnostics().front();
    if (cause.code != Code::Syntax) {
      throw;
    }
    cursor.fail(cause.place(), cause.message, cause.help);
  }
}

bool read_token_line(Cursor& cursor, Syntax& syntax) {
  const std::size_t begin = cursor.offset();
  if (cursor.accept_word("%token")) {
    do {
      cursor.take_while([](char32_t each) { return is_blank(each) || each == ','; });
      read_token(cursor, syntax);
    } while (!at_end_of_definition(cursor));
    return true;
  }
  if (!cursor.accept_word("%skip")) {
    return false;
  }
  cursor.skip_blanks();
  const std::string name(cursor.take_while(is_word_character));
  cursor.skip_blanks();
  Expression pattern = take_pattern(cursor);
  syntax.lexical.rules.push_back(
      {.name = name.empty() ? fmt::format("%skip#{}", syntax.lexical.rules.size() + 1) : name,
       .span = cursor.span_from(begin),
       .pattern = std::move(pattern),
       .action = TokenRule::Action::Skip});
  syntax.lexical.skips_white_space = false;
  if (!at_end_of_definition(cursor)) {
    cursor.fail_expecting("the end of the line", "write a `/` inside the pattern as `\\/`");
  }
  return true;
}

bool at_pattern_body(Cursor cursor) {
  cursor.skip_blanks();
  if (at_comment(cursor) || !cursor.accept("/") || is_blank(cursor.peek())) {
    return false;
  }
  const std::size_t begin = cursor.offset();
  skip_pattern(cursor);
  if (cursor.span_from(begin).text().find_first_of("[\\") == std::string_view::npos || !cursor.accept("/")) {
    return false;
  }
  take_flags(cursor);
  skip_terminator(cursor);
  return cursor.at_line_end() || at_comment(cursor) || cursor.looking_at("(*");
}

bool read_pattern_body(Cursor& cursor, const RuleHead& head, Syntax& syntax, Guesses& guesses) {
  if (!at_pattern_body(cursor)) {
    return false;
  }
  cursor.skip_blanks();
  const std::size_t begin = cursor.offset();
  syntax.lexical.rules.push_back({.name = head.name,
                                  .span = head.name_span,
                                  .pattern = take_pattern(cursor),
                                  .emits = {.text = head.name}});
  guesses.tell("pattern", cursor.span_from(begin),
               fmt::format("this was read as a regular expression, and {} as a token", ticked(head.name)),
               "if the slashes are terminals, put them in quotes");
  skip_terminator(cursor);
  return true;
}

}  // namespace gramprobe
