#include "gramprobe/read/bison/bison.hpp"

#include <algorithm>
#include <span>
#include <unordered_set>
#include <utility>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/bison/symbols.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe {
namespace {

using Kind = BisonToken::Kind;

/// The directives that have no bearing on the language, each between spaces.
constexpr std::string_view kIgnoredDirectives =
    " %code %debug %defines %destructor %error-verbose %file-prefix %fixed-output-files %header %ident"
    " %initial-action %language %lex-param %locations %name-prefix %no-lines %nterm %output %param"
    " %parse-param %printer %pure-parser %require %token-table %type %union %verbose %yacc ";

std::optional<Associativity> associativity_of(std::string_view directive) {
  if (directive == "%left" || directive == "%<") {
    return Associativity::Left;
  }
  if (directive == "%right" || directive == "%>") {
    return Associativity::Right;
  }
  if (directive == "%nonassoc" || directive == "%binary" || directive == "%2") {
    return Associativity::Forbidden;
  }
  return directive == "%precedence" ? std::optional(Associativity::Unstated) : std::nullopt;
}

/// A symbol or an action in an alternative.
struct Part {
  const BisonToken* token = nullptr;
  std::string label{};
  ExpectedConflicts expected{};  ///< Of an action in mid-rule, which takes what was declared up to it.
};

/// An alternative as written. What its symbols mean is known only when the whole file has been read.
struct Draft {
  const BisonToken* lhs = nullptr;
  Span span{};
  std::vector<Part> parts{};
  const BisonToken* precedence_symbol = nullptr;
  GlrChoice glr{};
  ExpectedConflicts expected{};
  std::span<const BisonToken> tokens{};  ///< From its `:` or `|` to the token after it, with both.
};

/// The values that the actions of one alternative use: the `2` of `$2` and the `sum` of `$<int>[sum]`. An
/// action's own `$$` counts as its position.
std::unordered_set<std::string> values_used(const std::vector<Part>& parts) {
  std::unordered_set<std::string> used;
  for (std::size_t position = 0; position < parts.size(); ++position) {
    if (parts[position].token->is_symbol()) {
      continue;
    }
    bool is_in_reference = false;
    bool is_in_tag = false;
    for (const std::string_view word : code_tokens(parts[position].token->span)) {
      if (!is_in_reference) {
        is_in_reference = word == "$";
      } else if (is_in_tag || word == "<") {
        is_in_tag = word != ">";
      } else if (word != "[") {
        used.insert(word == "$" ? std::to_string(position + 1) : std::string(word));
        is_in_reference = false;
      }
    }
  }
  return used;
}

class BisonReader {
 public:
  BisonReader(const SourcePtr& source, ReadContext& context)
      : context_(context), cursor_(source, context.diagnostics), tokens_(bison_tokens(cursor_)) {}

  Syntax read() {
    while (peek().kind != Kind::End) {
      read_statement();
    }
    symbols_.resolve(cursor_);
    for (const Draft& draft : drafts_) {
      add_alternative(draft);
    }
    if (syntax_.starts.empty() && !drafts_.empty()) {
      syntax_.starts.push_back(drafts_.front().lhs->text);
    }
    // A skeleton that is named wins over the one that `%glr-parser` implies.
    syntax_.lr.is_glr = keeps_conflicts_ && (skeleton_.empty() ? asks_for_glr_ : has_part(skeleton_, "glr"));
    syntax_.tokens = symbols_.declarations();
    context_.token_prefix = token_prefix_;
    context_.end_names = symbols_.end_names();
    return std::move(syntax_);
  }

 private:
  [[nodiscard]] const BisonToken& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }

  const BisonToken& take() {
    const BisonToken& token = peek();
    next_ = std::min(next_ + 1, tokens_.size() - 1);
    return token;
  }

  const BisonToken* accept(Kind kind) { return peek().kind == kind ? &take() : nullptr; }

  [[nodiscard]] bool at_rule() const {
    return peek().kind == Kind::Name && peek(peek(1).kind == Kind::Label ? 2 : 1).is(':');
  }

  [[nodiscard]] bool at_statement_end() const {
    const Kind kind = peek().kind;
    return kind == Kind::End || kind == Kind::Separator || kind == Kind::Directive || peek().is(';') ||
           at_rule();
  }

  void skip_statement() {
    while (!at_statement_end()) {
      take();
    }
  }

  void report_expecting(std::string_view what, std::string help = {}) {
    const BisonToken& found = peek();
    const std::string_view text = found.span.text().substr(0, found.span.text().find('\n'));
    const std::string shown = found.kind == Kind::End ? "the end of the rules" : ticked(text);
    cursor_.report(found.span, "expected " + std::string(what) + ", but found " + shown, std::move(help));
  }

  void read_statement() {
    if (at_rule()) {
      const BisonToken& lhs = take();
      accept(Kind::Label);
      read_alternative(lhs);
    } else if (peek().is('|') && !drafts_.empty()) {
      read_alternative(*drafts_.back().lhs);
    } else if (peek().kind == Kind::Directive) {
      read_declaration();
    } else if (peek().kind == Kind::Separator || peek().is(';')) {
      take();
    } else {
      report_expecting("a rule or a declaration", "a rule is written `name : symbols | symbols ;`");
      skip_statement();
    }
  }

  void read_declaration() {
    const BisonToken& directive = take();
    const std::string& name = directive.text;
    if (name == "%token" || name == "%term" || name == "%0") {
      read_tokens(std::nullopt);
    } else if (const auto associativity = associativity_of(name)) {
      read_tokens(Precedence{.level = ++levels_, .associativity = *associativity});
    } else if (name == "%start") {
      read_starts();
    } else if (name == "%expect") {
      syntax_.expected_shift_reduce = read_number();
    } else if (name == "%expect-rr") {
      syntax_.expected_reduce_reduce = read_number();
    } else if (name == "%default-prec" || name == "%no-default-prec") {
      has_default_precedence_ = name == "%default-prec";
    } else if (name == "%define") {
      read_definition();
    } else if (name == "%glr-parser" || name == "%nondeterministic-parser") {
      keeps_conflicts_ = true;
      asks_for_glr_ = asks_for_glr_ || name == "%glr-parser";
    } else if (name == "%skeleton") {
      skeleton_ = read_value();
      skip_statement();
    } else {
      if (kIgnoredDirectives.find(" " + name + " ") == std::string_view::npos) {
        context_.diagnostics.push_back(diagnose(Code::UnknownDirective, directive.span,
                                                "skipped the unknown directive " + ticked(name)));
      }
      skip_statement();
    }
  }

  std::optional<std::uint32_t> read_number() {
    if (const BisonToken* number = accept(Kind::Number)) {
      return static_cast<std::uint32_t>(std::stoul(number->text));
    }
    report_expecting("a number");
    return std::nullopt;
  }

  void read_starts() {
    if (at_statement_end()) {
      report_expecting("the name of a rule");
    }
    while (peek().kind == Kind::Name && !at_rule()) {
      syntax_.start_places.emplace(peek().text, peek().span);
      syntax_.starts.push_back(take().text);
    }
  }

  /// A word, bare or in quotes or braces. Empty if the statement has ended.
  std::string read_value() {
    if (at_statement_end()) {
      return {};
    }
    const BisonToken& value = take();
    return value.kind == Kind::Code ? std::string(code_tokens(value.span)[1]) : value.text;
  }

  void read_definition() {
    const std::string variable = read_value();
    if (variable == "api.token.prefix") {
      token_prefix_ = read_value();
    } else if (variable == "lr.type") {
      read_lr_type();
    } else if (variable == "lr.keep-unreachable-state" || variable == "lr.keep-unreachable-states" ||
               variable == "lr.keep_unreachable_states") {
      syntax_.lr.keeps_unreachable_states = read_value() != "false";
    }
    skip_statement();
  }

  void read_lr_type() {
    const Span place = peek().span;
    const std::string type = read_value();
    if (type == "ielr") {
      syntax_.lr.type = LrType::Ielr;
    } else if (type == "canonical-lr") {
      syntax_.lr.type = LrType::Canonical;
    } else if (type != "lalr") {
      context_.diagnostics.push_back(diagnose(Code::UnknownDirective, place,
                                              "skipped the unknown `lr.type` " + ticked(type),
                                              "Bison has `lalr`, `ielr` and `canonical-lr`"));
    }
  }

  /// In a precedence declaration a string is a token of its own, and not an alias of the name before it.
  void read_tokens(std::optional<Precedence> precedence) {
    while (!at_statement_end()) {
      if (accept(Kind::Tag) != nullptr) {
        continue;
      }
      if (!peek().is_symbol()) {
        report_expecting("a token");
        skip_statement();
        return;
      }
      BisonSymbols::Mention mention{.symbol = take(), .precedence = precedence};
      if (const BisonToken* number = accept(Kind::Number)) {
        mention.is_end = number->text == "0";
      } else if (peek(1).is('(') && peek(3).is(')')) {
        next_ += 4;  // A macro for the number, as in Ruby's `RUBY_TOKEN(POW)`.
      }
      if (!precedence && mention.symbol.kind != Kind::String && peek().kind == Kind::String) {
        mention.alias = take();
      }
      symbols_.declare(std::move(mention));
    }
  }

  /// At the `:` or `|` before an alternative.
  void read_alternative(const BisonToken& lhs) {
    Draft draft{.lhs = &lhs, .span = take().span};
    const BisonToken* empty = nullptr;
    const std::size_t first = next_;
    while (true) {
      if (peek().kind == Kind::Directive && peek().text == "%empty") {
        empty = &take();
      } else if (!read_modifier(draft) && !read_part(draft)) {
        break;
      }
    }
    if (empty != nullptr && std::ranges::any_of(draft.parts, &BisonToken::is_symbol, &Part::token)) {
      cursor_.report(empty->span, "`%empty` stands in an alternative that is not empty");
    }
    if (next_ > first) {
      draft.span = empty != nullptr ? empty->span : tokens_[first].span;
    }
    draft.tokens = std::span(tokens_).subspan(first - 1, next_ - first + 2);
    drafts_.push_back(std::move(draft));
  }

  bool read_modifier(Draft& draft) {
    const std::string name = peek().kind == Kind::Directive ? peek().text : "";
    if (name == "%prec" || name == "%=") {
      take();
      if (!peek().is_symbol() || at_rule()) {
        report_expecting("a token after `%prec`");
        return true;
      }
      draft.precedence_symbol = &take();
      symbols_.declare({.symbol = *draft.precedence_symbol});
    } else if (name == "%dprec") {
      take();
      draft.glr.rank = read_number().value_or(0);
    } else if (name == "%expect" || name == "%expect-rr") {
      take();
      (name == "%expect" ? draft.expected.shift_reduce : draft.expected.reduce_reduce) = read_number();
    } else if (name == "%merge") {
      take();
      if (const BisonToken* function = accept(Kind::Tag)) {
        const std::string_view tag = function->span.text();
        draft.glr.merger = tag.substr(1, tag.size() - 2);
      }
    } else {
      return false;
    }
    return true;
  }

  bool read_part(Draft& draft) {
    if (at_statement_end() || peek().is('|')) {
      return false;
    }
    // A type may stand before an action, and in the oldest files an `=`.
    if ((peek().kind == Kind::Tag || peek().is('=')) && peek(1).kind == Kind::Code) {
      take();
    }
    if (!peek().is_symbol() && peek().kind != Kind::Code && peek().kind != Kind::Predicate) {
      report_expecting("a symbol or an action", "Bison has no groups or loops, and punctuation takes quotes");
      skip_statement();
      return false;
    }
    const BisonToken& token = take();
    if (token.is_symbol()) {
      symbols_.use(token);
    } else if (token.kind == Kind::Predicate && !std::exchange(has_predicate_, true)) {
      context_.diagnostics.push_back(
          diagnose(Code::Predicate, token.span,
                   "predicates are not run, so results may include input that they forbid"));
      syntax_.assumptions.push_back(
          {Assumption::About::Rules, "the parser's predicates are true", token.span});
    }
    const BisonToken* label = accept(Kind::Label);
    if (!draft.parts.empty() && !draft.parts.back().token->is_symbol()) {
      draft.parts.back().expected = std::exchange(draft.expected, {});
    }
    draft.parts.push_back({.token = &token, .label = label != nullptr ? label->text : ""});
    return true;
  }

  /// Bison calls the rule `@1` if the action's value is used, and `$@1` if not.
  Expression add_midrule(const Span& action, bool is_used) {
    const std::string name = (is_used ? "@" : "$@") + std::to_string(++midrules_);
    syntax_.rules.push_back({.name = name, .span = action, .alternatives = {{.body = {.span = action}}}});
    return {.kind = Expression::Kind::Name, .span = action, .text = name};
  }

  Expression expression_of(const BisonToken& symbol) {
    Expression expression = symbols_.expression(symbol);
    if (expression.kind == Expression::Kind::EndOfInput && !syntax_.end_token) {
      syntax_.end_token = TokenDeclaration{.name = std::string(symbol.span.text()),
                                           .precedence = symbols_.precedence(symbol),
                                           .span = symbol.span};
    }
    return expression;
  }

  Expression body_of(const Draft& draft) {
    const std::vector<Part>& parts = draft.parts;
    Expression body{.span = draft.span,
                    .is_guarded = !parts.empty() && parts[0].token->kind == Kind::Predicate};
    std::optional<std::unordered_set<std::string>> used;
    for (std::size_t position = 0; position < parts.size(); ++position) {
      const Part& part = parts[position];
      if (part.token->is_symbol()) {
        body.items.push_back(expression_of(*part.token));
      } else if (position + 1 < parts.size()) {
        if (!used) {
          used = values_used(parts);
        }
        const bool is_used = used->contains(std::to_string(position + 1)) || used->contains(part.label);
        body.items.push_back(add_midrule(part.token->span, is_used));
        syntax_.rules.back().alternatives.front().expected = part.expected;
      }
    }
    if (!body.items.empty()) {
      body.span = body.items.front().span.through(body.items.back().span);
    }
    return body;
  }

  /// That of the `%prec` token, or else of the last token, even if it has none and an earlier one has.
  [[nodiscard]] std::optional<Precedence> precedence_of(const Draft& draft) const {
    const BisonToken* decider = nullptr;
    for (const Part& part : draft.parts) {
      if (has_default_precedence_ && part.token->is_symbol() && symbols_.is_token(*part.token)) {
        decider = part.token;
      }
    }
    if (draft.precedence_symbol != nullptr) {
      decider = draft.precedence_symbol;
    }
    return decider != nullptr ? symbols_.precedence(*decider) : std::nullopt;
  }

  void add_alternative(const Draft& draft) {
    const BisonToken& lhs = *draft.lhs;
    Alternative alternative{.body = body_of(draft), .precedence = precedence_of(draft), .glr = draft.glr};
    alternative.expected = draft.expected;
    alternative.has_default_precedence = has_default_precedence_ && draft.precedence_symbol == nullptr;
    if (syntax_.rules.empty() || syntax_.rules.back().span != lhs.span) {
      if (symbols_.is_token(lhs)) {
        cursor_.report(lhs.span, ticked(lhs.text) + " is a token, so it cannot have a rule");
      }
      syntax_.rules.push_back({.name = lhs.text, .span = lhs.span, .layout = {draft.tokens.front().span}});
    }
    RuleLayout& layout = syntax_.rules.back().layout;
    layout.body_limit = draft.tokens.back().span.begin();
    for (const BisonToken& token : draft.tokens.subspan(1, draft.tokens.size() - 2)) {
      if (token.is_symbol() ? &token == draft.precedence_symbol : token.text != "%empty") {
        layout.code.push_back(token.span);
      }
    }
    syntax_.rules.back().alternatives.push_back(std::move(alternative));
  }

  ReadContext& context_;
  Cursor cursor_;
  std::vector<BisonToken> tokens_;
  std::size_t next_ = 0;
  BisonSymbols symbols_;
  std::vector<Draft> drafts_;
  Syntax syntax_{.precedence_style = PrecedenceStyle::Yacc};
  std::string token_prefix_;
  std::string skeleton_;
  std::uint32_t levels_ = 0;
  std::size_t midrules_ = 0;
  bool has_default_precedence_ = true;
  bool has_predicate_ = false;
  bool asks_for_glr_ = false;
  bool keeps_conflicts_ = false;  ///< The table lists every action of a conflict, as a GLR skeleton needs.
};

}  // namespace

Syntax read_bison(const SourcePtr& source, ReadContext& context) {
  return BisonReader(source, context).read();
}

bool has_section_mark(std::string_view text) {
  return text.starts_with("%%") || has_part(text, "\n%%");
}

}  // namespace gramprobe
