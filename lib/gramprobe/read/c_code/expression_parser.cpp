#include "gramprobe/read/c_code/expression_parser.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::c_code {
namespace {

using Kind = Node::Kind;

/// How tightly an operator binds; 0 for any other word.
int level_of(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, int>, 18> kLevels{{{"||", 1},
                                                                      {"&&", 2},
                                                                      {"|", 3},
                                                                      {"^", 4},
                                                                      {"&", 5},
                                                                      {"==", 6},
                                                                      {"!=", 6},
                                                                      {"<", 7},
                                                                      {">", 7},
                                                                      {"<=", 7},
                                                                      {">=", 7},
                                                                      {"<<", 8},
                                                                      {">>", 8},
                                                                      {"+", 9},
                                                                      {"-", 9},
                                                                      {"*", 10},
                                                                      {"/", 10},
                                                                      {"%", 10}}};
  const auto* const found = std::ranges::find(kLevels, word, [](const auto& each) { return each.first; });
  return found == kLevels.end() ? 0 : found->second;
}

bool is_literal(std::string_view word) {
  return !word.empty() && (is_digit(word.front()) || (word.size() > 1 && has_part("'\"", word.front())));
}

Node literal(const std::string& word) {
  if (is_digit(word.front())) {
    return {.kind = Kind::Number,
            .number = static_cast<std::int32_t>(std::strtoll(word.c_str(), nullptr, 0))};
  }
  Cursor cursor(make_source("", word));
  std::string text;
  cursor.attempt([&] { text = take_c_string(cursor); }, [] {});
  if (word.front() == '"') {
    return {.kind = Kind::String, .text = std::move(text)};
  }
  const std::u32string characters = to_code_points(text);
  return characters.size() == 1 ? Node{.kind = Kind::Number, .number = characters.front()} : Node();
}

}  // namespace

void ExpressionParser::Depth::deepen() {
  if (parser_.depth_ >= kMaxNesting) {
    throw Unreadable();
  }
  ++parser_.depth_;
}

std::string ExpressionParser::take() {
  if (at_end()) {
    throw Unreadable();
  }
  return words_[next_++];
}

bool ExpressionParser::accept(std::string_view word) {
  const bool is_next = peek() == word;
  next_ += is_next ? 1 : 0;
  return is_next;
}

void ExpressionParser::expect(std::string_view word) {
  if (!accept(word)) {
    throw Unreadable();
  }
}

Node ExpressionParser::skip_to(std::initializer_list<std::string_view> ends) {
  Node skipped;
  for (std::size_t depth = 0; !at_end(); ++next_) {
    const bool closes = is_among(peek(), {")", "]", "}"});
    if (depth == 0 && (closes || is_among(peek(), ends))) {
      break;
    }
    depth += is_among(peek(), {"(", "[", "{"}) ? 1U : 0U;
    depth -= closes ? 1U : 0U;
    if (is_name(peek())) {
      skipped.items.push_back({.kind = Kind::Name, .text = std::string(peek())});
    }
  }
  return skipped;
}

bool ExpressionParser::skip_template_arguments() {
  constexpr std::size_t kLongest = 32;  // Keeps a chain of `<` linear.
  std::ptrdiff_t depth = 0;
  for (std::size_t ahead = 0; peek() == "<" && ahead < kLongest; ++ahead) {
    const std::string_view word = peek(ahead);
    if (!is_name(word) && !is_among(word, {"<", ">", ">>", "::", ",", "*", "&"})) {
      break;
    }
    depth += std::ranges::count(word, '<') - std::ranges::count(word, '>');
    if (depth <= 0) {
      next_ += ahead + 1;
      return true;
    }
  }
  return false;
}

Node ExpressionParser::expression() {
  Node first = assignment();
  if (peek() != ",") {
    return first;
  }
  Node list = make_node(Kind::Binary, ",", std::move(first));
  while (accept(",")) {
    list.items.push_back(assignment());
  }
  return list;
}

Node ExpressionParser::operand() {
  const std::size_t begin = next_;
  try {
    Node node = assignment();
    if (at_end() || is_among(peek(), {",", ";", ")", "]", "}"})) {
      return node;
    }
  } catch (const Unreadable&) {
    // The same words are skipped below.
  }
  next_ = begin;
  return skip_to({",", ";"});
}

Node ExpressionParser::assignment() {
  const Depth depth(*this);
  Node left = binary(1);
  if (accept("?")) {
    Node chosen = expression();
    expect(":");
    return make_node(Kind::Conditional, "", std::move(left), std::move(chosen), assignment());
  }
  if (!is_among(peek(), {"=", "+=", "-=", "*=", "/=", "|=", "&=", "^=", "<<=", ">>="})) {
    return left;
  }
  std::string sign = take();
  return make_node(Kind::Assign, std::move(sign), std::move(left), assignment());
}

Node ExpressionParser::binary(int least_level) {
  Depth depth(*this);
  Node left = unary();
  for (int level = level_of(peek()); level >= least_level; level = level_of(peek())) {
    depth.deepen();
    std::string sign = take();
    left = make_node(Kind::Binary, std::move(sign), std::move(left), binary(level + 1));
  }
  return left;
}

Node ExpressionParser::unary() {
  while (skip_cast()) {
  }
  if (!is_among(peek(), {"!", "-", "+", "~", "*", "&", "++", "--", "new", "delete", "sizeof"})) {
    return postfix();
  }
  const Depth depth(*this);
  std::string sign = take();
  return make_node(Kind::Prefix, std::move(sign), unary());
}

/// `(a) - 1` may be a cast too, but is far more often a macro's argument.
bool ExpressionParser::skip_cast() {
  std::size_t ahead = 1;
  bool names_type = false;
  for (; peek() == "(" && (is_name(peek(ahead)) || (ahead > 1 && is_among(peek(ahead), {"*", "::"})));
       ++ahead) {
    names_type = names_type || is_among(peek(ahead), {"char", "int", "unsigned", "long", "void"}) ||
                 (peek(ahead) == "*" && peek(ahead + 1) == ")");
  }
  const std::string_view after = peek(ahead + 1);
  const bool is_cast = ahead > 1 && peek(ahead) == ")" &&
                       (is_name(after) || is_literal(after) || after == "(" ||
                        (names_type && is_among(after, {"*", "-", "&"})));
  next_ += is_cast ? ahead + 1 : 0;
  return is_cast;
}

Node ExpressionParser::postfix() {
  Depth depth(*this);
  for (Node node = primary();; depth.deepen()) {
    if (accept("[")) {
      node = make_node(Kind::Index, "", std::move(node), operand());
      expect("]");
    } else if (accept(".") || accept("->")) {
      node = make_node(Kind::Member, name().text, std::move(node));
    } else if (peek() == "(" || (peek() == "{" && node.kind == Kind::Name)) {
      node = call(std::move(node.text));
    } else if (is_among(peek(), {"++", "--"})) {
      node = make_node(Kind::Postfix, take(), std::move(node));
    } else {
      return node;
    }
  }
}

Node ExpressionParser::call(std::string function) {
  const std::string_view close = take() == "(" ? ")" : "}";
  Node node{.kind = Kind::Call, .text = std::move(function)};
  while (!accept(close)) {
    if (!node.items.empty()) {
      expect(",");
    }
    node.items.push_back(operand());
  }
  return node;
}

Node ExpressionParser::primary() {
  if (accept("(")) {
    Node inner = expression();
    expect(")");
    return inner;
  }
  if (peek() == "{") {
    return call("");
  }
  if (is_literal(peek())) {
    Node node = literal(take());
    while (node.kind == Kind::String && peek().starts_with('"')) {
      node.text += literal(take()).text;
    }
    return node;
  }
  // Flex's `BEGIN` and C++'s `throw` need no parentheses.
  if (is_among(peek(), {"BEGIN", "throw"})) {
    std::string word = take();
    return make_node(Kind::Call, std::move(word), peek() == "(" ? primary() : operand());
  }
  return name();
}

Node ExpressionParser::name() {
  Node node{.kind = Kind::Name};
  for (accept("::");; node.number = 1) {
    if (!is_name(peek())) {
      throw Unreadable();
    }
    node.text = take();
    const std::size_t after_name = next_;
    if (skip_template_arguments() && !is_among(peek(), {"(", "::", "{"})) {
      next_ = after_name;
    }
    if (!accept("::")) {
      return node;
    }
  }
}

}  // namespace gramprobe::c_code
