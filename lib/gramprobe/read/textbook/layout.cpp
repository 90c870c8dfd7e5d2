#include "gramprobe/read/textbook/layout.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/token_lines.hpp"

namespace gramprobe {
namespace {

std::string_view without_end_blanks(std::string_view text) {
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

bool has_bar_between(std::string_view above, std::string_view below) {
  return std::ranges::any_of(std::array{"|", "\\|", "\\mid", "\\vert"},
                             [&](const char* bar) { return above.ends_with(bar) || below.starts_with(bar); });
}

class LayoutReader {
 public:
  LayoutReader(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics, Guesses& guesses)
      : cursor_(source, diagnostics),
        syntax_(syntax),
        guesses_(guesses),
        arrow_(main_arrow(source)),
        last_comment_end_(source->text().rfind("*/")) {}

  TextbookLayout run() && {
    while (!cursor_.at_end()) {
      indent_ = take_indent();
      if (cursor_.at_line_end()) {
        follows_gap_ = true;
      } else {
        cursor_.attempt([&] { read_line(); }, [&] { recover(); });
      }
      cursor_.accept("\n");
    }
    return std::move(layout_);
  }

 private:
  std::size_t take_indent() {
    constexpr std::size_t kTabWidth = 8;
    std::size_t columns = 0;
    while (is_blank(cursor_.peek())) {
      columns += cursor_.take() == '\t' ? kTabWidth : 1;
    }
    return columns;
  }

  void recover() {
    cursor_.skip_line();
    is_in_rule_ = false;
    follows_error_ = true;
  }

  void read_line() {
    skip_block_comments();
    if (cursor_.at_line_end() || skip_line_comment() || read_directive()) {
      return;
    }
    if (std::optional<RuleHead> head = take_head()) {
      read_rules(std::move(*head));
    } else if (is_in_rule_ && continues_rule()) {
      layout_.rules.back().lines.push_back(take_body());
    } else if (follows_error_ && cursor_.looking_at("|")) {
      cursor_.skip_line();
    } else {
      read_prose();
    }
    follows_gap_ = false;
  }

  [[nodiscard]] bool at_block_comment() const {
    return cursor_.looking_at("/*") && last_comment_end_ != std::string_view::npos &&
           cursor_.offset() + 2 <= last_comment_end_;
  }

  void skip_block_comments() {
    while (cursor_.skip_comment("/*", "*/") ||
           (cursor_.looking_at("(* ") && cursor_.skip_comment("(*", "*)"))) {
      cursor_.skip_blanks();
    }
  }

  [[nodiscard]] bool is_under_rule() const { return is_in_rule_ && !follows_gap_ && indent_ > rule_indent_; }

  bool skip_line_comment() {
    const std::size_t begin = cursor_.offset();
    const std::string_view line = without_end_blanks(cursor_.skip_line().text());
    const bool is_semicolon = line.starts_with(';') && !(is_in_rule_ && line == ";") && !is_under_rule();
    const bool is_ruler = line.size() >= 3 && line.find_first_not_of("-=_*~") == std::string_view::npos;
    const bool is_dashed = line.starts_with("-- ") || line.starts_with("% ") || line == "%%";
    layout_.has_semicolon_comments = layout_.has_semicolon_comments || (is_semicolon && line != ";");
    if ((line.starts_with('#') && !(is_under_rule() && line == "#")) || line.starts_with("//") ||
        line.starts_with("```") || is_semicolon || ((is_dashed || is_ruler) && !is_under_rule())) {
      return true;
    }
    cursor_.seek(begin);
    return false;
  }

  bool read_directive() {
    if (read_token_line(cursor_, syntax_) || read_start_line()) {
      is_in_rule_ = false;
      return true;
    }
    if (cursor_.peek() == '%' && is_letter(cursor_.peek(1)) && !cursor_.looking_at("%empty")) {
      const std::size_t begin = cursor_.offset();
      cursor_.take();
      const Span word = cursor_.take_while(is_word_character).empty() ? Span() : cursor_.span_from(begin);
      cursor_.fail(word, fmt::format("textbook notation has no {}", ticked(word.text())),
                   "it has `%token`, `%skip` and `%start`; a Bison file has `%%` above its rules");
    }
    return false;
  }

  /// `start S`, `%start A B` or `Start symbol: S`, unless that is a rule or an alternative.
  bool read_start_line() {
    Cursor line = cursor_;
    const bool is_directive = line.accept("%");
    const std::optional<RuleHead> head = take_rule_head(line);
    line.seek(cursor_.offset() + (is_directive ? 1 : 0));
    if ((!is_directive && (is_under_rule() || (head && head->arrow == arrow_))) ||
        !(line.accept_word("start") || line.accept_word("Start") || line.accept_word("START"))) {
      return false;
    }
    line.skip_blanks();
    for (const std::string_view filler : {"symbol", "Symbol", "variable", "rule", "is"}) {
      line.accept_word(filler);
      line.skip_blanks();
    }
    line.take_while([](char32_t each) { return each == ':' || each == '=' || is_blank(each); });
    const std::vector<Expression> names = take_names(line);
    const bool is_whole = line.at_line_end() || line.looking_at("#") || line.looking_at("//");
    if (names.empty() || !is_whole || (!is_directive && names.size() > 1)) {
      if (is_directive) {
        line.fail_expecting("the name of a rule");
      }
      return false;
    }
    for (const Expression& name : names) {
      syntax_.starts.push_back(name.text);
      syntax_.start_places.emplace(name.text, name.span);
    }
    cursor_.skip_line();
    return true;
  }

  static std::vector<Expression> take_names(Cursor& line) {
    std::vector<Expression> names;
    while (std::optional<Expression> name = take_primed_name(line)) {
      names.push_back(std::move(*name));
      line.take_while([](char32_t each) { return is_one_of(each, U",;.") || is_blank(each); });
    }
    return names;
  }

  std::optional<RuleHead> take_head() {
    const std::size_t begin = cursor_.offset();
    std::optional<RuleHead> head = take_rule_head(cursor_);
    if (head && head->arrow == Arrow::Colon && arrow_ == Arrow::Long) {  // A label, as in `R1: S -> a`.
      cursor_.skip_blanks();
      head = take_rule_head(cursor_);
    }
    // Under a head that stands alone, `expr : expr` is an alternative.
    const bool is_alternative = head && arrow_ != Arrow::Long && is_under_rule() && head_stands_alone();
    if (!head || head->arrow != arrow_ || is_alternative) {
      cursor_.seek(begin);
      return std::nullopt;
    }
    return head;
  }

  [[nodiscard]] bool head_stands_alone() const {
    return without_end_blanks(layout_.rules.back().lines.front().text()).empty();
  }

  void read_rules(RuleHead first) {
    follows_error_ = false;
    is_in_rule_ = !read_pattern_body(cursor_, first, syntax_, guesses_);
    if (!is_in_rule_) {
      return;
    }
    rule_indent_ = indent_;
    for (std::optional<RuleHead> head = std::move(first); head;) {
      layout_.rules.push_back({.head = std::move(*head)});
      layout_.rules.back().lines.push_back(take_body(true));
      head = cursor_.at_line_end() ? std::nullopt : take_head_after_separator(cursor_);
      if (head) {
        layout_.rules.back().is_closed = true;
        guesses_.tell("rules on one line", head->name_span, "a new rule was taken to start here",
                      "if this is part of the rule before it, put the arrow in quotes");
      }
    }
  }

  static std::optional<RuleHead> take_head_after_separator(Cursor& cursor) {
    cursor.take();
    cursor.skip_blanks();
    return take_rule_head(cursor);
  }

  [[nodiscard]] bool at_next_rule() const {
    if (cursor_.peek() != ',' && cursor_.peek() != ';') {
      return false;
    }
    Cursor ahead = cursor_;
    const std::optional<RuleHead> head = take_head_after_separator(ahead);
    return head && head->arrow == Arrow::Long &&
           head->arrow_span.text() == layout_.rules.back().head.arrow_span.text();
  }

  bool continues_rule() {
    const RuleText& rule = layout_.rules.back();
    Cursor ahead = cursor_;
    const bool repeats_arrow = take_arrow(ahead) == arrow_ && (arrow_ == Arrow::Long || !head_stands_alone());
    // A numbered alternative, as in `3.   | T`.
    ahead = cursor_;
    ahead.take_while(
        [](char32_t each) { return is_digit(each) || each == '(' || each == ')' || each == '.'; });
    const bool is_numbered = std::ranges::any_of(ahead.span_from(cursor_.offset()).text(), is_digit<char>);
    ahead.skip_blanks();
    if (is_numbered && ahead.looking_at("|") && has_numbers(rule)) {
      cursor_ = ahead;
    }
    if (repeats_arrow || cursor_.looking_at(";") ||
        has_bar_between(without_end_blanks(rule.lines.back().text()), cursor_.rest())) {
      return true;
    }
    if (head_stands_alone()) {
      return indent_ > rule_indent_ || !follows_gap_;
    }
    return indent_ > rule_indent_ && !follows_gap_;
  }

  static bool has_numbers(const RuleText& rule) {
    const Span& name = rule.head.name_span;
    const std::string_view before = name.source()->text().substr(0, name.begin());
    return before.find_first_of("0123456789", before.rfind('\n') + 1) != std::string_view::npos;
  }

  /// To the end of the line; further if a comment goes on, and less far if another rule starts.
  Span take_body(bool may_share_line = false) {
    const std::size_t begin = cursor_.offset();
    int depth = 0;
    while (!cursor_.at_line_end() && !(may_share_line && depth <= 0 && at_next_rule())) {
      const char32_t next = cursor_.peek();
      depth += (next == '(' || next == '[' ? 1 : 0) - (next == ')' || next == ']' ? 1 : 0);
      skip_piece();
    }
    return cursor_.span_from(begin);
  }

  void skip_piece() {
    if (at_block_comment()) {
      cursor_.skip_comment("/*", "*/");
    } else if (cursor_.looking_at("//") || cursor_.looking_at(" # ")) {
      cursor_.skip_line();
    } else if (!take_word(cursor_).empty()) {
      std::ignore = take_primes(cursor_);
    } else if (straight_quote(cursor_.peek()) == 0 ||
               !(take_escaped_literal(cursor_) || cursor_.accept("\"\n\""))) {
      cursor_.take();
    }
  }

  void read_prose() {
    Cursor start = cursor_;
    const Span line = cursor_.skip_line();
    is_in_rule_ = false;
    const bool has_angle_name = take_angle_name(start).has_value();
    if (!has_angle_name && !is_broken_rule(line.text())) {
      layout_.prose.push_back(line);
      guesses_.skip_prose(line, layout_.rules.empty());
      return;
    }
    if (!has_angle_name && take_word(start).empty()) {
      start.fail_expecting("the name of a rule");
    }
    std::ignore = take_primes(start);
    start.skip_blanks();
    start.fail_expecting(
        layout_.rules.empty() ? "an arrow such as `->`" : ticked(layout_.rules.back().head.arrow_span.text()),
        start.looking_at("<-") || start.looking_at("←")
            ? "a PEG has ordered choice, so it is no context-free grammar and cannot be read"
            : "a rule is one name, an arrow, and its alternatives; start a comment with `#`");
  }

  Cursor cursor_;
  Syntax& syntax_;
  Guesses& guesses_;
  Arrow arrow_;
  std::size_t last_comment_end_;
  TextbookLayout layout_;
  std::size_t indent_ = 0;
  std::size_t rule_indent_ = 0;
  bool is_in_rule_ = false;
  bool follows_gap_ = false;
  bool follows_error_ = false;
};

}  // namespace

TextbookLayout read_layout(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics,
                           Guesses& guesses) {
  return LayoutReader(source, syntax, diagnostics, guesses).run();
}

}  // namespace gramprobe
