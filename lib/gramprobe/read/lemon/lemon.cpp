#include "gramprobe/read/lemon/lemon.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/lemon/conditions.hpp"

namespace gramprobe {
namespace lemon {
namespace {

/// The directives that have no bearing on the language, each between spaces. The second list's name a symbol.
constexpr std::string_view kWithValue =
    " code default_destructor default_type extra_argument extra_context free include name parse_accept"
    " parse_failure realloc stack_overflow stack_size stack_size_limit syntax_error token_destructor "
    "token_type ";
constexpr std::string_view kWithSymbolAndValue = " destructor type ";

bool is_among(std::string_view list, std::string_view word) {
  return has_part(list, fmt::format(" {} ", word));
}

/// One symbol, or the tokens of `A|B`.
using Place = std::vector<Span>;

struct Draft {
  Span lhs{};
  Span arrow{};
  Span end{};
  std::vector<Place> places{};
  Span precedence_token{};
  std::vector<Span> code{};
};

class Reader {
 public:
  Reader(const SourcePtr& source, ReadContext& context)
      : context_(context), cursor_(source, context.diagnostics) {}

  Syntax read() && {
    for (cursor_.skip_c_trivia(); !cursor_.at_end(); cursor_.skip_c_trivia()) {
      cursor_.attempt([&] { read_statement(); }, [&] { cursor_.skip_line(); });
    }
    if (syntax_.starts.empty() && !drafts_.empty()) {
      syntax_.starts.emplace_back(drafts_.front().lhs.text());
    }
    for (const Draft& draft : drafts_) {
      add_alternative(draft);
    }
    std::ranges::move(class_rules_, std::back_inserter(syntax_.rules));
    return std::move(syntax_);
  }

 private:
  Span take_word(std::string_view what) {
    cursor_.skip_c_trivia();
    const std::size_t begin = cursor_.offset();
    if (!is_ascii_letter(cursor_.peek())) {
      cursor_.fail_expecting(what);
    }
    cursor_.take_while(is_word_character);
    return cursor_.span_from(begin);
  }

  bool accept(std::string_view sign) {
    cursor_.skip_c_trivia();
    return cursor_.accept(sign);
  }

  void expect(std::string_view sign) {
    cursor_.skip_c_trivia();
    cursor_.expect(sign);
  }

  /// Tokens are numbered as they are first named, and the parser's default reductions depend on that.
  TokenDeclaration& token(const Span& name) {
    const auto [entry, is_new] = token_numbers_.try_emplace(std::string(name.text()), syntax_.tokens.size());
    if (is_new) {
      syntax_.tokens.push_back({.name = entry->first, .is_error = entry->first == "error", .span = name});
    }
    return syntax_.tokens[entry->second];
  }

  Span take_token() {
    cursor_.skip_c_trivia();
    if (!is_capital(cursor_.peek())) {
      cursor_.fail_expecting("a token", "a token starts with a capital, and a list of them ends with `.`");
    }
    Span name = take_word("a token");
    token(name);
    return name;
  }

  /// Up to the `.`.
  std::vector<Span> take_tokens(bool takes_bars = false) {
    std::vector<Span> tokens;
    while (!accept(".")) {
      if (takes_bars && !cursor_.accept("|")) {
        cursor_.accept("/");
      }
      tokens.push_back(take_token());
    }
    return tokens;
  }

  /// Code, a string, a `<file>` or a word; without what stands around it.
  Span take_value() {
    cursor_.skip_c_trivia();
    const std::size_t begin = cursor_.offset();
    if (cursor_.looking_at("{")) {
      skip_braced_code(cursor_);
    } else if (const bool is_file = cursor_.accept("<"); is_file || cursor_.accept("\"")) {
      if (!cursor_.skip_past(is_file ? ">" : "\"")) {
        cursor_.fail({cursor_.source(), begin, begin + 1}, "this string is never closed");
      }
    } else if (cursor_.take_while(is_word_character).empty()) {
      cursor_.fail_expecting("a word, a string or code in braces");
    } else {
      return cursor_.span_from(begin);
    }
    return {cursor_.source(), begin + 1, cursor_.offset() - 1};
  }

  std::string take_trimmed_value() {
    Cursor value(take_value());
    value.skip_white_space();
    return std::string(value.take_while(is_word_character));
  }

  Draft& last_rule() {
    if (drafts_.empty()) {
      cursor_.fail(cursor_.here(), "this belongs after a rule, and there is none before it");
    }
    return drafts_.back();
  }

  void read_statement() {
    if (cursor_.accept("%")) {
      read_directive(take_word("the name of a directive"));
    } else if (cursor_.looking_at("{")) {
      Draft& draft = last_rule();
      draft.code.push_back(take_value());
    } else if (cursor_.looking_at("[")) {
      Draft& draft = last_rule();
      cursor_.take();
      if (std::exchange(draft.precedence_token, take_token())) {
        cursor_.report(draft.precedence_token, "this rule has a precedence mark already");
      }
      expect("]");
    } else if (is_small_letter(cursor_.peek())) {
      read_rule();
    } else {
      cursor_.fail_expecting(
          "a rule or a directive",
          "a rule is written `name ::= symbols.`, and its name starts with a small letter");
    }
  }

  void read_directive(const Span& directive) {
    const std::string_view name = directive.text();
    if (name == "left" || name == "right") {
      read_level(name == "left" ? Associativity::Left : Associativity::Right);
    } else if (name == "nonassoc") {
      read_level(Associativity::Forbidden);
    } else if (name == "token") {
      take_tokens();
    } else if (name == "fallback") {
      read_fallback();
    } else if (name == "wildcard") {
      read_wildcard();
    } else if (name == "token_class") {
      read_class();
    } else if (name == "start_symbol") {
      syntax_.starts = {take_trimmed_value()};
      syntax_.start_places.emplace(syntax_.starts.front(), directive);
    } else if (name == "token_prefix") {
      context_.token_prefix = take_trimmed_value();
    } else if (is_among(kWithSymbolAndValue, name)) {
      if (const Span symbol = take_word("a symbol"); is_capital(symbol.text().front())) {
        token(symbol);
      }
      take_value();
    } else if (is_among(kWithValue, name)) {
      take_value();
    } else {
      cursor_.fail(directive, fmt::format("Lemon has no directive `%{}` here", name),
                   name.starts_with("if") || name == "else" || name == "endif"
                       ? "a condition must start its line, with a space after its first word"
                       : "");
    }
  }

  void read_level(Associativity associativity) {
    const Precedence precedence{.level = ++levels_, .associativity = associativity};
    for (const Span& name : take_tokens()) {
      if (std::exchange(token(name).precedence, precedence)) {
        cursor_.report(name, fmt::format("{} has a precedence already", ticked(name.text())));
      }
    }
  }

  void read_fallback() {
    const std::vector<Span> names = take_tokens();
    for (std::size_t index = 1; index < names.size(); ++index) {
      if (!std::exchange(token(names[index]).fallback, names.front().text()).empty()) {
        cursor_.report(names[index], fmt::format("{} has a fallback already", ticked(names[index].text())));
      }
    }
  }

  void read_wildcard() {
    for (const Span& name : take_tokens()) {
      if (std::exchange(has_wildcard_, true)) {
        cursor_.report(name, "a grammar can have only one wildcard");
      }
      token(name).is_wildcard = true;
    }
  }

  void read_class() {
    const Span name = take_word("the name of a class");
    const bool is_new = classes_.try_emplace(std::string(name.text()), name, take_tokens(true)).second;
    if (!is_new || is_capital(name.text().front())) {
      cursor_.report(name, "a class needs a new name that starts with a small letter");
    }
  }

  void skip_label(Draft& draft) {
    if (accept("(")) {
      draft.code.push_back(take_word("a label"));
      expect(")");
    }
  }

  void read_rule() {
    Draft draft{.lhs = take_word("a rule")};
    skip_label(draft);
    expect("::=");
    draft.arrow = cursor_.span_from(cursor_.offset() - 3);
    while (!accept(".")) {
      if (is_one_of(cursor_.peek(), U"|/")) {
        if (draft.places.empty() || !is_capital(draft.places.back().front().text().front()) ||
            !is_capital(cursor_.peek(1))) {
          cursor_.fail(cursor_.here(), "this joins only tokens, with no space after it, as in `PLUS|MINUS`",
                       "write each alternative as a rule of its own");
        }
        cursor_.take();
        draft.places.back().push_back(take_token());
      } else {
        const Span name = take_word("a symbol, or the `.` that ends the rule");
        if (is_capital(name.text().front()) || name.text() == "error") {
          token(name);
        }
        draft.places.push_back({name});
      }
      skip_label(draft);
    }
    draft.end = cursor_.span_from(cursor_.offset() - 1);
    drafts_.push_back(std::move(draft));
  }

  /// Classes with the same tokens in the same order are one symbol to Lemon.
  std::string class_rule(const Place& members, const Span& name) {
    std::vector<std::string> names;
    for (const Span& member : members) {
      names.emplace_back(member.text());
    }
    const std::string spelled = joined(names, "|");
    const auto [entry, is_new] = class_names_.try_emplace(spelled, name ? std::string(name.text()) : spelled);
    if (is_new) {
      Rule rule{.name = entry->second, .span = name ? name : members.front().through(members.back())};
      for (const Span& member : members) {
        rule.alternatives.push_back({.body = make_name(std::string(member.text()), member),
                                     .has_default_precedence = false,
                                     .is_class_member = true});
      }
      class_rules_.push_back(std::move(rule));
    }
    return entry->second;
  }

  /// An alternative without a mark has the precedence of its first token that has one.
  void add_place(const Place& place, Alternative& alternative) {
    std::string name(place.front().text());
    const auto named = classes_.find(name);
    const Place& members = named != classes_.end() ? named->second.second : place;
    if (named != classes_.end() || place.size() > 1) {
      name = class_rule(members, named != classes_.end() ? named->second.first : Span());
    }
    for (const Span& member : members) {
      if (alternative.has_default_precedence && !alternative.precedence &&
          is_capital(member.text().front())) {
        alternative.precedence = token(member).precedence;
      }
    }
    alternative.body.items.push_back(make_name(std::move(name), place.front().through(place.back())));
  }

  void add_alternative(const Draft& draft) {
    const std::string name(draft.lhs.text());
    if (classes_.contains(name) || name == "error") {
      cursor_.report(draft.lhs, fmt::format("{} stands for tokens, so it cannot have a rule", ticked(name)));
    }
    Alternative alternative{.body = {.span = draft.end}, .has_default_precedence = !draft.precedence_token};
    if (draft.precedence_token) {
      alternative.precedence = token(draft.precedence_token).precedence;
    }
    for (const Place& place : draft.places) {
      add_place(place, alternative);
    }
    if (!draft.places.empty()) {
      alternative.body.span = draft.places.front().front().through(draft.places.back().back());
    }
    syntax_.rules.push_back({.name = name,
                             .span = draft.lhs,
                             .alternatives = {std::move(alternative)},
                             .layout = {draft.arrow, draft.code, draft.end.begin()}});
  }

  ReadContext& context_;
  Cursor cursor_;
  Syntax syntax_{.precedence_style = PrecedenceStyle::Yacc,
                 .lr = {.keeps_unreachable_states = true, .is_lemon = true}};
  std::vector<Draft> drafts_;
  std::map<std::string, std::size_t> token_numbers_;
  std::map<std::string, std::pair<Span, Place>> classes_;
  std::map<std::string, std::string> class_names_;  ///< By their tokens.
  std::vector<Rule> class_rules_;
  std::uint32_t levels_ = 0;
  bool has_wildcard_ = false;
};

/// `name ::= A b(C).`, with nothing in it that Lemon lacks. Moves past the dot.
bool take_plain_rule(Cursor& line, bool& has_token) {
  const auto is_part = [](char32_t each) { return is_word_character(each) || is_one_of(each, U" \t()|/"); };
  if (!is_small_letter(line.peek())) {
    return false;
  }
  line.take_while(is_part);
  if (!line.accept("::=")) {
    return false;
  }
  const std::string_view body = line.take_while(is_part);
  has_token = has_token || std::ranges::any_of(body, is_capital<char>);
  return line.accept(".") && !has_part(body, "| ") && !has_part(body, " (");
}

}  // namespace
}  // namespace lemon

Syntax read_lemon(const SourcePtr& source, ReadContext& context) {
  Cursor whole(source, context.diagnostics);
  lemon::ChosenText chosen = lemon::apply_conditions(whole);
  if (!chosen.first_condition) {
    return lemon::Reader(source, context).read();
  }
  const auto kept =
      std::make_shared<const Source>(source->path(), std::move(chosen.text), std::string(source->document()));
  Syntax syntax = lemon::Reader(kept, context).read();
  syntax.assumptions.push_back(
      {Assumption::About::Run, "Lemon is run without `-D`", std::move(chosen.first_condition)});
  return syntax;
}

bool looks_like_lemon(const SourcePtr& source) {
  constexpr std::string_view kOwnDirectives =
      " token_type token_prefix token_class extra_argument syntax_error fallback wildcard start_symbol "
      "include"
      " name ifdef ifndef ";
  std::size_t arrows = 0;
  std::size_t rules = 0;
  bool has_token = false;
  bool has_own_sign = source->path().ends_with(".y");
  bool has_own_directive = false;
  for (Cursor cursor(source); cursor.skip_c_trivia(), !cursor.at_end();) {
    Cursor line(cursor.skip_line());
    arrows += has_part(line.rest(), "::=") ? 1U : 0U;
    if (line.accept("%")) {
      const std::string_view word = line.take_while(is_word_character);
      has_own_directive = has_own_directive || lemon::is_among(kOwnDirectives, word);
      has_own_sign = has_own_sign || word == "left" || word == "right" || word == "nonassoc";
    } else if (lemon::take_plain_rule(line, has_token)) {
      ++rules;
      line.skip_blanks();
      has_own_sign = has_own_sign || is_one_of(line.peek(), U"{[");
    }
  }
  return rules > 0 && (has_own_directive || (has_own_sign && has_token && 2 * rules > arrows) ||
                       source->path().ends_with(".y"));
}

}  // namespace gramprobe
