#include "gramprobe/read/survey.hpp"

#include <algorithm>
#include <cctype>
#include <utility>
#include <vector>

namespace gramprobe {
namespace {

bool is_alphanumeric(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) != 0;
}

class Surveyor {
 public:
  explicit Surveyor(const SourcePtr& source)
      : cursor_(source, unused_), survey_{.arrow = main_arrow(source)} {}

  Survey run() && {
    while (!cursor_.at_end()) {
      start_line();
      while (!cursor_.at_line_end()) {
        step();
      }
      cursor_.take();
    }
    end_rule();
    survey_.groups += has_quoted_bracket_ ? plain_groups_ : 0;
    return std::move(survey_);
  }

 private:
  enum class Last : std::uint8_t { Nothing, Word, Item, Semicolon, FullStop };

  struct Bracket {
    char32_t sign = 0;
    Span span{};
    bool has_bar = false;
    std::size_t items_before = 0;
  };

  void start_line() {
    const bool is_indented = !cursor_.take_while(is_blank).empty();
    const bool follows_gap = std::exchange(is_blank_line_, cursor_.at_line_end());
    while (skip_block_comment()) {
      cursor_.skip_blanks();
    }
    if (cursor_.looking_at("@terminals") || cursor_.looking_at("@pass") || cursor_.looking_at("<?TOKENS?>")) {
      survey_.has_w3c_sections = true;
    }
    Cursor ahead = cursor_;
    std::optional<RuleHead> head = take_rule_head(ahead);
    while (!head && survey_.arrow == Arrow::Equals &&
           !take_word(ahead).empty()) {  // ISO's names have spaces.
      ahead.skip_blanks();
      head = take_rule_head(ahead);
    }
    if (head && head->arrow == survey_.arrow) {
      cursor_ = ahead;
      start_rule(*head);
      return;
    }
    const char32_t first = cursor_.peek();
    survey_.has_bars_at_line_edges = survey_.has_bars_at_line_edges || first == '|';
    const bool is_comment = (first == '#' && !cursor_.looking_at("#x")) || (first == '%' && !is_indented) ||
                            (first == ';' && cursor_.peek(1) != '\n' && cursor_.peek(1) != 0);
    if (!is_comment && !is_blank_line_ && !is_indented && is_letter(first) && open_.empty() &&
        (follows_gap || last_ == Last::Semicolon || last_ == Last::FullStop)) {
      end_rule();
    }
    if (is_comment || !is_in_rule_) {
      cursor_.skip_line();
    }
  }

  void start_rule(const RuleHead& head) {
    end_rule();
    is_in_rule_ = true;
    ++survey_.rules;
    survey_.has_bnf_arrow = survey_.has_bnf_arrow || head.arrow_span.text() == "::=";
    survey_.has_angle_names = survey_.has_angle_names || head.name.starts_with('<');
    survey_.has_pgen_start = survey_.has_pgen_start || head.name.ends_with("_input");
    if (head.arrow == Arrow::Equals && cursor_.peek() == '/' && cursor_.peek(1) != '*') {
      ++survey_.abnf_marks;
      cursor_.take();
    }
  }

  void end_rule() {
    survey_.semicolon_ends += last_ == Last::Semicolon ? 1 : 0;
    survey_.full_stop_ends += last_ == Last::FullStop ? 1 : 0;
    survey_.stray_signs += open_.size();
    open_.clear();
    last_ = Last::Nothing;
    is_in_rule_ = false;
  }

  bool skip_block_comment() {
    const bool is_pascal =
        cursor_.looking_at("(*") &&
        (is_blank(cursor_.peek(2)) || cursor_.peek(2) == '\n' || cursor_.peek(2) == '*' || !is_in_rule_);
    if (!is_pascal && !cursor_.looking_at("/*")) {
      return false;
    }
    bool& may_close = is_pascal ? may_close_pascal_ : may_close_c_;
    Cursor ahead = cursor_;
    may_close = may_close && ahead.skip_past(is_pascal ? "*)" : "*/");
    if (may_close) {
      cursor_ = ahead;
    }
    return may_close;
  }

  [[nodiscard]] bool follows_item() const { return last_ == Last::Word || last_ == Last::Item; }

  void add_item(Last kind) {
    survey_.juxtapositions += follows_item() && (kind != Last::Word || last_ != Last::Word) ? 1U : 0U;
    survey_.stray_signs += last_ == Last::Semicolon || last_ == Last::FullStop ? 1 : 0;
    ++items_;
    last_ = kind;
  }

  void add_operator(std::size_t& count, const Span& span) {
    ++count;
    if (!survey_.first_operator) {
      survey_.first_operator = span;
    }
  }

  void step() {
    is_glued_ = cursor_.take_while(is_blank).empty();
    if (cursor_.at_line_end() || skip_block_comment() || skip_line_comment() || read_item()) {
      return;
    }
    const std::size_t begin = cursor_.offset();
    const char32_t sign = cursor_.take();
    if (is_one_of(sign, U"([{")) {
      add_item(Last::Item);
      open_.push_back({.sign = sign, .span = cursor_.span_from(begin), .items_before = items_});
      last_ = Last::Nothing;
    } else if (is_one_of(sign, U")]}")) {
      close_bracket();
    } else if (is_one_of(sign, U"*+?")) {
      read_postfix(sign, cursor_.span_from(begin));
    } else {
      read_separator(sign);
    }
  }

  bool skip_line_comment() {
    const bool is_remark =
        survey_.arrow == Arrow::Equals && cursor_.peek() == ';' && !is_glued_ && has_remark();
    if (is_remark || (!is_glued_ && (cursor_.looking_at("// ") || cursor_.looking_at("# ")))) {
      cursor_.skip_line();
      return true;
    }
    return false;
  }

  /// Whether a `;` has text after it that is neither a comment nor a rule, so that it starts ABNF's comment.
  [[nodiscard]] bool has_remark() const {
    Cursor ahead = cursor_;
    ahead.take();
    ahead.skip_blanks();
    return !ahead.at_line_end() && !ahead.looking_at("(*") && !ahead.looking_at("/*") &&
           !ahead.looking_at("//") && !take_rule_head(ahead);
  }

  bool read_item() {
    const std::size_t begin = cursor_.offset();
    const char32_t first = cursor_.peek();
    if (straight_quote(first) != 0) {
      return read_quote();
    }
    if (first == '%' && is_one_of(cursor_.peek(1), U"xdbsiX") && !is_one_of(cursor_.peek(2), U" \nk")) {
      ++survey_.abnf_marks;
      cursor_.take();
    } else if (at_character_class(cursor_) ||
               (cursor_.looking_at("#x") && std::isxdigit(static_cast<int>(cursor_.peek(2) & 0x7FU)) != 0)) {
      first == '[' ? cursor_.skip_past("]") : cursor_.accept("#");
      cursor_.take_while([&](char32_t each) { return first == '#' && is_word_character(each); });
      add_operator(survey_.classes, cursor_.span_from(begin));
      add_item(Last::Item);
    } else if (take_angle_name(cursor_)) {
      add_item(Last::Item);
    } else if (const std::string_view word = take_word(cursor_); !word.empty()) {
      const bool is_count =
          is_digit(first) &&
          (cursor_.peek() == '*' || word.find_first_not_of("0123456789") != std::string_view::npos);
      survey_.abnf_marks += is_count && !is_blank(cursor_.peek(1)) ? 1U : 0U;
      cursor_.take_while([&](char32_t each) {
        return straight_quote(each) == '\'' && !is_word_character(cursor_.peek(1)) &&
               straight_quote(cursor_.peek(2)) != '\'';
      });
      add_item(Last::Word);
    }
    return cursor_.offset() > begin;
  }

  bool read_quote() {
    const char quote = straight_quote(cursor_.peek());
    const std::optional<std::string> text = take_escaped_literal(cursor_);
    if (!text) {
      return false;
    }
    survey_.quotes += text->empty() ? 0U : 1U;
    survey_.single_quotes += quote == '\'' ? 1 : 0;
    survey_.quoted_signs += !text->empty() && std::ranges::none_of(*text, is_alphanumeric) ? 1U : 0U;
    has_quoted_bracket_ = has_quoted_bracket_ || text == "(";
    add_item(Last::Item);
    Cursor ahead = cursor_;
    ahead.skip_blanks();
    const std::size_t dots = ahead.offset();
    if (ahead.accept("...") || ahead.accept("..") || ahead.accept("…")) {
      add_operator(survey_.classes, ahead.span_from(dots));
      cursor_ = ahead;
      last_ = Last::Nothing;
    }
    return true;
  }

  void close_bracket() {
    if (open_.empty()) {
      ++survey_.stray_signs;
    } else if (const Bracket& bracket = open_.back(); bracket.items_before == items_) {
      survey_.stray_signs += 2;
    } else if (bracket.sign != '(') {
      add_operator(bracket.sign == '[' ? survey_.options : survey_.braces, bracket.span);
    } else {
      add_operator(bracket.has_bar ? survey_.groups : plain_groups_, bracket.span);
    }
    if (!open_.empty()) {
      open_.pop_back();
    }
    last_ = Last::Item;
  }

  void read_postfix(char32_t sign, const Span& span) {
    const bool is_glued_after = is_word_character(cursor_.peek()) || is_one_of(cursor_.peek(), U"(\"%[<");
    Cursor ahead = cursor_;
    ahead.skip_blanks();
    const bool ends_sequence = ahead.at_line_end() || is_one_of(ahead.peek(), U"|)]};");
    const bool follows_group =
        cursor_.source()->text().substr(0, span.begin()).ends_with(") ") && has_quoted_bracket_;
    if (sign == '*' && is_glued_after && survey_.arrow == Arrow::Equals && !(is_glued_ && follows_item())) {
      ++survey_.abnf_marks;
      last_ = Last::Nothing;
    } else if (follows_item() &&
               ((is_glued_ && !is_glued_after) || follows_group || (ends_sequence && survey_.quotes > 0))) {
      add_operator(survey_.postfixes, span);
      last_ = Last::Item;
    } else if (sign == '?' && survey_.arrow == Arrow::Equals && !follows_item()) {  // ISO's special sequence.
      cursor_.take_while([](char32_t each) { return each != '?' && each != '\n'; });
      cursor_.accept("?");
      add_item(Last::Item);
    } else {
      ++survey_.stray_signs;
      last_ = Last::Nothing;
    }
  }

  void read_separator(char32_t sign) {
    const bool is_between = follows_item();
    last_ = Last::Nothing;
    if (sign == '|') {
      ++survey_.bars;
      survey_.has_bars_at_line_edges = survey_.has_bars_at_line_edges || cursor_.at_line_end();
      if (!open_.empty()) {
        open_.back().has_bar = true;
      }
    } else if (sign == ';' || sign == '.') {
      last_ = sign == ';' ? Last::Semicolon : Last::FullStop;
    } else if (sign == '-' && is_between && survey_.quotes > 0 && survey_.has_bnf_arrow &&
               !survey_.has_angle_names) {
      survey_.groups += survey_.quoted_signs > 0 || straight_quote(cursor_.peek(1)) != 0 ? 1U : 0U;
    } else if (sign == ',' && is_between && survey_.arrow == Arrow::Equals) {
      ++survey_.commas;
    } else {
      survey_.abnf_marks += sign == '/' ? 1 : 0;
      ++survey_.stray_signs;
    }
  }

  Diagnostics unused_;
  Cursor cursor_;
  Survey survey_;
  std::vector<Bracket> open_;
  Last last_ = Last::Nothing;
  std::size_t items_ = 0;
  std::size_t plain_groups_ = 0;
  bool has_quoted_bracket_ = false;
  bool is_in_rule_ = false;
  bool is_blank_line_ = false;
  bool is_glued_ = false;
  bool may_close_c_ = true;
  bool may_close_pascal_ = true;
};

}  // namespace

bool Survey::has_ebnf_operators() const {
  const std::size_t operators =
      postfixes + groups + classes + (quoted_signs > 0 || quotes > 1 ? options + braces : 0);
  // One slip in a large EBNF file must not turn all its operators into terminals.
  return quotes > 0 && operators > 0 && 3 * stray_signs < operators + quoted_signs;
}

Survey survey_rules(const SourcePtr& source) {
  return Surveyor(source).run();
}

bool at_character_class(const Cursor& cursor) {
  constexpr std::size_t kLongest = 400;
  const std::string_view rest = cursor.rest().substr(0, kLongest);
  const std::size_t close = rest.starts_with('[') ? rest.find_first_of("]\n") : std::string_view::npos;
  if (close == std::string_view::npos || close == 1 || rest[close] != ']') {
    return false;
  }
  const std::string_view inside = rest.substr(1, close - 1);
  if (inside.starts_with('^') || inside.find("#x") != std::string_view::npos) {
    return true;
  }
  for (const std::string_view range : {"a-z", "A-Z", "0-9", "1-9", "a-f", "A-F"}) {
    if (inside.find(range) != std::string_view::npos &&
        inside.find_first_of(" <") == std::string_view::npos &&
        (inside.starts_with(range) || inside.ends_with(range) || !is_alphanumeric(inside.front()))) {
      return true;
    }
  }
  const bool is_one_range =
      inside.size() == 3 && inside[1] == '-' && is_alphanumeric(inside[0]) && inside[0] < inside[2];
  return is_one_range || inside == "+-" || inside == "-+" || inside == "eE" || inside == "Ee" ||
         inside == "01";
}

}  // namespace gramprobe
