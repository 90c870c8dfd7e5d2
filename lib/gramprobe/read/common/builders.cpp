#include "gramprobe/read/common/builders.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

Expression make_list(Kind kind, std::vector<Expression> items, Span span) {
  if (items.size() == 1) {
    return std::move(items.front());
  }
  return {.kind = kind, .span = std::move(span), .items = std::move(items)};
}

/// The most repetitions and exceptions on one path. Brackets are counted by `Cursor::Nesting`.
std::size_t operator_depth(const Expression& expression) {
  std::size_t deepest = 0;
  for (const Expression& item : expression.items) {
    deepest = std::max(deepest, operator_depth(item));
  }
  return deepest + (expression.kind == Kind::Repeat || expression.kind == Kind::Except ? 1 : 0);
}

Expression within_limit(Expression expression) {
  if (operator_depth(expression) > kMaxNesting) {
    throw LimitError(expression.span,
                     fmt::format("this is nested deeper than the limit of {} levels", kMaxNesting));
  }
  return expression;
}

std::string with_straight_quotes(std::string_view spelling) {
  std::u32string characters = to_code_points(spelling);
  if (characters.size() < 2 || straight_quote(characters.front()) == 0 ||
      straight_quote(characters.front()) != straight_quote(characters.back())) {
    return std::string(spelling);
  }
  characters.front() = characters.back() = static_cast<char32_t>(straight_quote(characters.front()));
  std::string straight;
  for (const char32_t character : characters) {
    append_utf8(character, straight);
  }
  return straight;
}

}  // namespace

Expression make_name(std::string name, Span span) {
  return {.kind = Kind::Name, .span = std::move(span), .text = std::move(name)};
}

Expression make_literal(std::string text, Span span) {
  if (text.empty()) {
    return {.span = std::move(span)};
  }
  std::string spelling = with_straight_quotes(span.text());
  return {.kind = Kind::Literal,
          .span = std::move(span),
          .text = std::move(text),
          .spelling = std::move(spelling)};
}

Expression make_characters(CharSet characters, Span span) {
  return {.kind = Kind::Characters, .span = std::move(span), .characters = std::move(characters)};
}

Expression make_end_of_input(Span span) {
  return {.kind = Kind::EndOfInput, .span = std::move(span)};
}

Expression make_sequence(std::vector<Expression> items, Span span) {
  return make_list(Kind::Sequence, std::move(items), std::move(span));
}

Expression make_choice(std::vector<Expression> items, Span span) {
  return make_list(Kind::Choice, std::move(items), std::move(span));
}

Expression make_repeat(Expression item, std::uint32_t least, std::uint32_t most, Span span) {
  Expression repeat{.kind = Kind::Repeat, .span = std::move(span), .least = least, .most = most};
  repeat.items.push_back(std::move(item));
  return within_limit(std::move(repeat));
}

Expression make_except(Expression kept, Expression removed, Span span) {
  Expression except{.kind = Kind::Except, .span = std::move(span)};
  except.items.push_back(std::move(kept));
  except.items.push_back(std::move(removed));
  return within_limit(std::move(except));
}

Rule make_rule(std::string name, Span name_span, std::vector<Expression> bodies, RuleLayout layout) {
  Rule rule{.name = std::move(name), .span = std::move(name_span), .layout = std::move(layout)};
  for (Expression& body : bodies) {
    rule.alternatives.push_back({.body = std::move(body)});
  }
  return rule;
}

}  // namespace gramprobe
