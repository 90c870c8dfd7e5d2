// A hand-written parser for corpus/query.ebnf. The environment variable BUG names the planted bugs to switch
// on.

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <initializer_list>
#include <string>
#include <thread>

#include "parser.hpp"

namespace {

bool has_bug(std::string_view name) {
  static const char* const chosen = std::getenv("BUG");
  return chosen != nullptr && std::string_view(chosen).find(name) != std::string_view::npos;
}

struct SyntaxError {
  std::string message;
};

bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

bool is_in_name(char character) {
  return is_digit(character) || character == '_' || (character >= 'a' && character <= 'z') ||
         (character >= 'A' && character <= 'Z');
}

/// A token is its own text, or else the name of its kind.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  std::string_view next() {
    take_while(
        [](char character) { return std::string_view(" \t\r\n").find(character) != std::string_view::npos; });
    if (rest_.empty()) {
      return "END";
    }
    if (is_digit(rest_.front())) {
      return number();
    }
    if (is_in_name(rest_.front())) {
      return word();
    }
    if (rest_.front() == '\'') {
      return string();
    }
    const bool is_pair = rest_.starts_with("<>") || rest_.starts_with("<=") || rest_.starts_with(">=");
    return take(is_pair ? 2 : 1);
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::string_view take_while(bool (*belongs)(char)) {
    return take(
        static_cast<std::size_t>(std::find_if_not(rest_.begin(), rest_.end(), belongs) - rest_.begin()));
  }

  std::string_view number() {
    take_while(is_digit);
    if (rest_.size() < 2 || rest_[0] != '.' || !is_digit(rest_[1])) {
      return "INTEGER";
    }
    take(1);
    take_while(is_digit);
    return "DECIMAL";
  }

  std::string_view word() {
    constexpr std::array<std::string_view, 17> kKeywords{
        "select", "distinct", "from", "where", "union", "limit", "as",   "order", "by",
        "asc",    "desc",     "or",   "and",   "not",   "is",    "null", "in"};
    if (has_bug("keyword-prefix") && rest_.starts_with("limit")) {
      return take(5);
    }
    const std::string_view word = take_while(is_in_name);
    if (has_bug("long-name") && word.size() >= 128) {
      std::abort();
    }
    return std::ranges::count(kKeywords, word) > 0 ? word : "NAME";
  }

  std::string_view string() {
    do {
      const std::size_t end = rest_.find('\'', 1);
      if (end == std::string_view::npos) {
        throw SyntaxError{"a string is not closed"};
      }
      take(end + 1);
    } while (rest_.starts_with('\'') && !has_bug("doubled-quote"));
    return "STRING";
  }

  std::string_view rest_;
};

class Parser {
 public:
  explicit Parser(std::string_view text) : scanner_(text), token_(scanner_.next()) {}

  void document() {
    query();
    if (!has_bug("trailing-input")) {
      expect("END");
    }
  }

 private:
  bool take(std::string_view token) {
    if (token_ != token) {
      return false;
    }
    token_ = scanner_.next();
    return true;
  }

  bool take_any(std::initializer_list<std::string_view> tokens) {
    return std::ranges::any_of(tokens, [&](std::string_view token) { return take(token); });
  }

  void expect(std::string_view token) {
    if (!take(token)) {
      throw SyntaxError{"expected " + std::string(token) + ", but found '" + std::string(token_) + "'"};
    }
  }

  /// Returns the number of items.
  std::size_t list(void (Parser::*item)(), std::initializer_list<std::string_view> separators) {
    std::size_t count = 0;
    do {
      (this->*item)();
      ++count;
    } while (take_any(separators));
    return count;
  }

  void query() {
    list(&Parser::select, {"union"});
    if (take("order")) {
      expect("by");
      list(&Parser::key, {","});
    }
    if (take("limit") && !(has_bug("decimal-limit") && take("DECIMAL"))) {
      expect("INTEGER");
    }
  }

  void select() {
    expect("select");
    while (take("distinct") && has_bug("star-for-optional")) {
    }
    if (!take("*") && list(&Parser::column, {","}) > 100 && has_bug("many-columns")) {
      std::abort();
    }
    expect("from");
    list(&Parser::source, {","});
    if (take("where")) {
      condition();
    }
  }

  void column() {
    sum();
    alias();
  }

  void alias() {
    if (take("as")) {
      expect("NAME");
    }
  }

  void source() {
    if (take("(")) {
      query();
      expect(")");
      if (token_ != "as" && !has_bug("optional-alias")) {
        throw SyntaxError{"a subquery needs a name"};
      }
    } else {
      expect("NAME");
    }
    alias();
  }

  void key() {
    sum();
    take_any({"asc", "desc"});
  }

  void condition() { list(&Parser::negation, {"or", "and"}); }

  void negation() {
    while (take("not")) {
    }
    sum();
    if (take_any({"=", "<>", "<", "<=", ">", ">="})) {
      sum();
    } else if (take("is")) {
      if (!has_bug("no-is-not")) {
        take("not");
      }
      expect("null");
    } else if (take("in")) {
      expect("(");
      token_ == "select" ? query() : sums();
      expect(")");
    }
  }

  void sums() { list(&Parser::sum, {","}); }
  void sum() { list(&Parser::operand, {"+", "-", "*", "/"}); }

  void operand() {
    while (take("-")) {
    }
    if (take("(")) {
      if (++depth_ > 64 && has_bug("deep-brackets")) {
        std::abort();
      }
      condition();
      expect(")");
      --depth_;
    } else if (!take_any({"INTEGER", "DECIMAL", "STRING", "null"})) {
      expect("NAME");
      if (take(".")) {
        expect("NAME");
      } else if (take("(")) {
        arguments();
      }
    }
  }

  void arguments() {
    if (!take("*") && token_ != ")") {
      sums();
    }
    // A recovery that skips to the bracket, and forgets that the input can end.
    while (has_bug("endless-recovery") && token_ == "END") {
      std::this_thread::sleep_for(std::chrono::seconds(1));
    }
    expect(")");
  }

  Scanner scanner_;
  std::string_view token_;
  int depth_ = 0;
};

}  // namespace

bool parse(std::string_view text) {
  try {
    Parser(text).document();
    return true;
  } catch (const SyntaxError& error) {
    complain(error.message);
    return false;
  }
}
