#include "gramprobe/read/ebnf/ebnf.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/start_rule.hpp"
#include "gramprobe/read/common/token_lines.hpp"
#include "gramprobe/read/ebnf/expression.hpp"
#include "gramprobe/read/ebnf/tokens.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

/// `letter = /* any Unicode letter */ .`, as against `nothing = /* empty */ .`
bool is_described_in_words(const std::vector<Expression>& bodies, const Span& comment,
                           const std::string& name) {
  if (bodies.size() != 1 || bodies[0].kind != Kind::Sequence || !bodies[0].items.empty() || !comment) {
    return false;
  }
  const std::string text = lower_case(name + std::string(comment.text()));
  return std::ranges::none_of(std::array{"empty", "nothing", "epsilon", "ε"},
                              [&](const char* word) { return has_part(text, word); });
}

class EbnfReader {
 public:
  EbnfReader(const SourcePtr& source, ReadContext& context)
      : context_(context),
        syntax_{.notation = context.notation},
        scanner_(source, context.notation, context.diagnostics),
        cursor_(scanner_.cursor()),
        expressions_(scanner_, syntax_) {}

  Syntax run() && {
    scanner_.skip_gap();
    while (!cursor_.at_end()) {
      cursor_.attempt([&] { read_item(); }, [&] { skip_to_next_rule(); });
    }
    if (scanner_.is(Notation::Pgen)) {
      syntax_.rules_are_automata = true;
      choose_pgen_starts();
    } else if (!has_errors(context_.diagnostics)) {
      settle_names();
      if (context_.starts.empty() && !marks_.has_section) {
        guess_start_rule(syntax_, context_.diagnostics);  // The start bears on which rules are tokens.
      }
      marks_.starts = context_.starts.empty() ? syntax_.starts : context_.starts;
      if (!context_.wants_character_level) {
        separate_tokens(syntax_, std::move(marks_), scanner_.guesses(), context_.diagnostics);
      }
    }
    return std::move(syntax_);
  }

 private:
  void read_item() {
    item_begin_ = cursor_.offset();
    if (scanner_.at_directive()) {
      read_directive();
    } else if (scanner_.at_scanner_hint()) {
      scanner_.guesses().tell("scanner hints", cursor_.here(), "REx's hints to its scanner are not followed",
                              "text is scanned by longest match, then literals, then the order of the rules");
      skip_to_next_rule();
    } else if (const std::optional<RuleHead> head = scanner_.take_head()) {
      read_rule(*head);
    } else {
      skip_prose();
    }
  }

  void skip_to_next_rule() {
    while (!cursor_.at_end()) {
      // An unclosed bracket is noticed only when the next rule has been reached.
      if (cursor_.offset() > item_begin_ && scanner_.gap().line_breaks > 0 &&
          (scanner_.at_head() || scanner_.at_directive())) {
        return;
      }
      cursor_.skip_line();
      scanner_.skip_gap();
    }
  }

  void skip_prose() {
    const Span text = cursor_.rest_of_line();
    const bool follows_rule = scanner_.gap().line_breaks == 0;
    const bool has_quotes = std::ranges::count(text.text(), '"') + std::ranges::count(text.text(), '\'') > 1;
    const bool is_terminated =
        scanner_.survey().is_terminated() && (text.text().ends_with(';') || text.text().ends_with(" ."));
    const bool is_sentence = text.text().starts_with("- ");
    if (follows_rule || is_broken_rule(text.text()) || (has_quotes && is_terminated && !is_sentence)) {
      if (scanner_.take_name().empty()) {
        cursor_.fail_expecting("the name of a rule");
      }
      cursor_.skip_blanks();
      cursor_.fail_expecting(arrow_.empty() ? "an arrow such as `::=` or `=`" : ticked(arrow_));
    }
    scanner_.guesses().skip_prose(text, syntax_.rules.empty());
    cursor_.skip_line();
    scanner_.skip_gap();
  }

  void read_directive() {
    const std::size_t begin = cursor_.offset();
    if (scanner_.accept("@terminals") || scanner_.accept("<?TOKENS?>")) {
      marks_.has_section = true;
    } else if (cursor_.accept("<?ENCORE?>")) {
      cursor_.seek(std::string_view::npos);
    } else if (cursor_.accept("@pass")) {
      const Span name = cursor_.span_from(begin);
      cursor_.skip_blanks();
      std::ignore = take_arrow(cursor_);
      marks_.skipped.insert("@pass");
      read_rule({.name = "@pass", .name_span = name, .arrow_span = name});
    } else if (cursor_.accept_word("%start")) {
      read_starts();
      scanner_.skip_gap();
    } else if (read_token_line(cursor_, syntax_)) {
      scanner_.skip_gap();
    } else {
      cursor_.fail_expecting("the name of a rule");
    }
  }

  void read_starts() {
    while (true) {
      cursor_.skip_blanks();
      const std::size_t begin = cursor_.offset();
      const std::string name = scanner_.take_name();
      if (name.empty()) {
        return;
      }
      syntax_.starts.push_back(name);
      syntax_.start_places.emplace(name, cursor_.span_from(begin));
    }
  }

  void read_rule(const RuleHead& head) {
    arrow_ = head.arrow_span.text();
    const bool is_pattern =
        head.name != "@pass" && read_pattern_body(cursor_, head, syntax_, scanner_.guesses());
    scanner_.skip_gap();
    if (is_pattern) {
      return;
    }
    const Span comment = scanner_.gap().comment;
    std::vector<Expression> bodies = expressions_.read_body(head.arrow_span);
    if (scanner_.gap().defines_white_space) {
      marks_.skipped.insert(head.name);
    }
    if (scanner_.at_terminator()) {
      cursor_.take();
      scanner_.skip_gap();
    } else if (is_one_of(cursor_.peek(), U")]}")) {
      cursor_.fail(cursor_.here(), fmt::format("this {} closes nothing", ticked(cursor_.here().text())));
    }
    if (is_described_in_words(bodies, comment, head.name)) {
      syntax_.tokens.push_back({.name = head.name, .span = head.name_span});
      scanner_.guesses().tell(
          "described", head.name_span,
          fmt::format("{} has only a comment, so it was read as a token", ticked(head.name)),
          "if it matches nothing, write `()`");
      return;
    }
    syntax_.rules.push_back(make_rule(head.name, head.name_span, std::move(bodies), {head.arrow_span}));
    if (marks_.has_section) {
      marks_.tokens.insert(head.name);
    }
    if (cursor_.source()->text().substr(head.name_span.end()).starts_with('?')) {
      walk_rule(syntax_.rules.back(), [](Expression& node) { node.is_greedy = false; });
    }
  }

  void choose_pgen_starts() {
    if (!syntax_.starts.empty()) {
      return;
    }
    for (const Rule& rule : syntax_.rules) {
      if (rule.name.ends_with("_input")) {
        syntax_.starts.push_back(rule.name);
      }
    }
  }

  /// What a name means can depend on rules further down.
  void settle_names() {
    std::set<std::string> ends;
    std::erase_if(syntax_.rules, [&](const Rule& rule) {
      const bool is_end = rule.alternatives.size() == 1 && rule.alternatives[0].body.kind == Kind::EndOfInput;
      return is_end && &rule != &syntax_.rules.front() && ends.insert(rule.name).second;
    });
    for (const Rule& rule : syntax_.rules) {
      defined_.insert(rule.name);
    }
    for (const TokenDeclaration& token : syntax_.tokens) {
      defined_.insert(token.name);
    }
    for (const TokenRule& token : syntax_.lexical.rules) {
      defined_.insert(token.name);
    }
    walk_rules(syntax_.rules, [&](Expression& node) {
      if (node.kind == Kind::Name && !defined_.contains(node.text)) {
        settle_undefined(node, ends.contains(node.text));
      }
    });
  }

  void settle_undefined(Expression& name, bool is_end) {
    const std::size_t hyphen = name.text.find('-');
    if (is_end || name.text == "EOF") {
      if (!is_end) {
        scanner_.guesses().tell("EOF", name.span, "`EOF` was read as the end of the input",
                                "if it is a token, declare it with `%token EOF`");
      }
      name = make_end_of_input(name.span);
    } else if (is_epsilon(name.text) || name.text == "λ") {
      name = make_sequence({}, name.span);
    } else if (scanner_.is(Notation::Iso) && has_part(name.text, ' ')) {
      split_at_spaces(name);
    } else if (hyphen != std::string::npos && scanner_.is(Notation::Iso) &&
               defined_.contains(name.text.substr(0, hyphen)) &&
               defined_.contains(name.text.substr(hyphen + 1))) {
      name = make_except(make_name(name.text.substr(0, hyphen), name.span),
                         make_name(name.text.substr(hyphen + 1), name.span), name.span);
    }
  }

  /// An undefined name that is made of the names of rules lacks its commas.
  void split_at_spaces(Expression& name) {
    std::vector<Expression> words;
    Cursor cursor(name.span, context_.diagnostics);
    for (; !cursor.at_end(); cursor.skip_blanks()) {
      const std::size_t begin = cursor.offset();
      const std::string word(take_word(cursor));
      if (!defined_.contains(word)) {
        return;
      }
      words.push_back(make_name(word, cursor.span_from(begin)));
    }
    scanner_.guesses().tell(
        "commas", name.span,
        fmt::format("{} was read as several names, since no rule has that one", ticked(name.text)),
        "put commas between the names, or add the rule");
    name = make_sequence(std::move(words), name.span);
  }

  ReadContext& context_;
  Syntax syntax_;
  EbnfScanner scanner_;
  Cursor& cursor_;
  EbnfExpressions expressions_;
  TokenMarks marks_;
  std::set<std::string> defined_;
  std::string_view arrow_;
  std::size_t item_begin_ = 0;
};

}  // namespace

Syntax read_ebnf(const SourcePtr& source, ReadContext& context) {
  return EbnfReader(source, context).run();
}

}  // namespace gramprobe
