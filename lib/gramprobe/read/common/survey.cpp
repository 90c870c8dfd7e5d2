#include "gramprobe/read/common/survey.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "gramprobe/read/common/character_forms.hpp"
#include "gramprobe/read/common/token_lines.hpp"

namespace gramprobe {
namespace {

class Surveyor {
 public:
  explicit Surveyor(const SourcePtr& source) : cursor_(source), survey_{.arrow = main_arrow(source)} {}

  Survey run() && {
    while (!cursor_.at_end()) {
      start_line();
      while (!cursor_.at_line_end()) {
        step();
      }
      cursor_.take();
    }
    end_rule();
    if (has_quoted_bracket_) {
      survey_.groups += plain_groups_ + whole_groups_;
    } else if (survey_.quoted_signs > 0 && survey_.stray_signs == 0 && !survey_.has_textbook_arrow()) {
      survey_.groups += plain_groups_;
    }
    return std::move(survey_);
  }

 private:
  enum class Last : std::uint8_t { Nothing, Word, Item, Semicolon, FullStop };

  struct Bracket {
    char32_t sign = 0;
    Span span{};
    bool follows_item = false;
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
    survey_.names.insert(head.name);
    if (at_pattern_body(cursor_)) {
      cursor_.skip_line();
      return;
    }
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
    survey_.unmatched_brackets += open_.size();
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
    if (follows_item()) {
      ++(kind == Last::Word && last_ == Last::Word ? survey_.word_pairs : survey_.juxtapositions);
    }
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
      open_.push_back({.sign = sign,
                       .span = cursor_.span_from(begin),
                       .follows_item = follows_item(),
                       .items_before = items_ + 1});
      add_item(Last::Item);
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
    if (read_abnf_mark() || read_quoted_range() || read_class() || read_count()) {
      return true;
    }
    if (straight_quote(cursor_.peek()) != 0 || cursor_.peek() == '`') {
      return read_quote();
    }
    if (take_angle_name(cursor_)) {
      add_item(Last::Item);
      return true;
    }
    const std::string_view word = take_word(cursor_);
    if (word.empty()) {
      return false;
    }
    if (word.size() > 1 && !is_digit(word.front()) && (open_.empty() || open_.back().sign == '{')) {
      survey_.names.emplace(word);
    }
    if (Cursor ahead = cursor_; !take_primes(ahead).empty() &&
                                (survey_.quotes == 0 || ahead.at_line_end() || is_blank(ahead.peek()))) {
      cursor_ = ahead;
    }
    add_item(Last::Word);
    return true;
  }

  /// `%x41.42`, `%s`, `1*2` before an item, or `4DIGIT`.
  bool read_abnf_mark() {
    if (survey_.arrow != Arrow::Equals) {
      return false;
    }
    Cursor ahead = cursor_;
    if (ahead.accept("%") && is_one_of(ahead.peek(), U"xdbsiX")) {
      ahead.take_while([](char32_t each) { return is_word_character(each) || each == '.' || each == '-'; });
      add_item(Last::Item);
    } else {
      ahead = cursor_;
      constexpr std::size_t kLongestCount = 24;
      const std::size_t end = ahead.offset() + kLongestCount;
      const std::string_view count = ahead.take_while([&](char32_t each) {
        return ahead.offset() < end && (is_digit(each) || each == '*' || each == '#');
      });
      const bool is_before_item = is_letter(ahead.peek()) || is_one_of(ahead.peek(), U"(\"%[<");
      const bool is_in_word = !has_part(count, '*') && is_letter(ahead.peek()) && !is_letter(ahead.peek(1));
      if (count.empty() || !is_before_item || is_in_word || (is_glued_ && follows_item())) {
        return false;
      }
    }
    ++survey_.abnf_marks;
    cursor_ = ahead;
    return true;
  }

  /// A range of letters or digits. Between two signs, as in `'<'-'>'`, the dash may well be a terminal.
  bool read_quoted_range() {
    Cursor ahead = cursor_;
    if (straight_quote(ahead.peek()) == 0 || !is_alphanumeric(ahead.peek(1)) || !take_dashed_range(ahead)) {
      return false;
    }
    const Span span = ahead.span_from(cursor_.offset());
    cursor_ = ahead;
    ahead.skip_blanks();
    // Textbook notation reads a usual range that is a whole alternative, so that is no sign of EBNF.
    const std::string_view text = span.text();
    const bool is_usual = text.size() == std::string_view("'a'-'z'").size() &&
                          is_usual_range(static_cast<char32_t>(text[1]), static_cast<char32_t>(text[5]));
    if (!is_usual || follows_item() || !open_.empty() || !(ahead.at_line_end() || ahead.peek() == '|')) {
      add_operator(survey_.classes, span);
    }
    ++survey_.quotes;
    add_item(Last::Item);
    return true;
  }

  bool read_class() {
    const std::size_t begin = cursor_.offset();
    if (take_quoted_class(cursor_) || (straight_quote(cursor_.peek()) == 0 && take_dashed_range(cursor_))) {
      ++survey_.quotes;
    } else if (at_character_class(cursor_)) {
      cursor_.skip_past("]");
    } else if (!take_character_code(cursor_)) {
      return false;
    }
    add_operator(survey_.classes, cursor_.span_from(begin));
    add_item(Last::Item);
    return true;
  }

  /// `x{4}` or `x{0,20}`. But `1{0}` is a loop of zeros.
  bool read_count() {
    Cursor ahead = cursor_;
    if (!is_glued_ || !follows_item() || !ahead.accept("{")) {
      return false;
    }
    const std::optional<std::uint32_t> least = ahead.take_number();
    const bool is_range = ahead.accept(",");
    ahead.take_while([](char32_t each) { return is_digit(each) || is_blank(each); });
    if (!least || (*least < 2 && !is_range) || !ahead.accept("}")) {
      return false;
    }
    add_operator(survey_.postfixes, ahead.span_from(cursor_.offset()));
    ++survey_.counts;
    last_ = Last::Item;
    cursor_ = ahead;
    return true;
  }

  bool read_quote() {
    const char quote = straight_quote(cursor_.peek());
    const std::optional<std::string> text = take_escaped_literal(cursor_);
    if (!text) {
      return false;
    }
    survey_.quotes += text->empty() ? 0U : 1U;
    survey_.single_quotes += quote == '\'' ? 1 : 0;
    survey_.quoted_signs += !text->empty() && std::ranges::none_of(*text, is_alphanumeric<char>) ? 1U : 0U;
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
    last_ = Last::Item;
    if (open_.empty()) {
      ++survey_.unmatched_brackets;
      return;
    }
    const Bracket bracket = std::move(open_.back());
    open_.pop_back();
    Cursor ahead = cursor_;
    ahead.skip_blanks();
    // Brackets around a whole alternative group nothing: `F ::= ( E )`.
    const bool is_whole = !bracket.follows_item && (ahead.at_line_end() || is_one_of(ahead.peek(), U"|;"));
    if (bracket.items_before == items_) {
      ++survey_.stray_signs;
    } else if (bracket.sign != '(') {
      add_operator(bracket.sign == '[' ? survey_.options : survey_.braces, bracket.span);
    } else if (bracket.has_bar) {
      add_operator(survey_.groups, bracket.span);
    } else {
      add_operator(is_whole ? whole_groups_ : plain_groups_, bracket.span);
    }
  }

  void read_postfix(char32_t sign, const Span& span) {
    const bool is_glued_after = is_word_character(cursor_.peek()) || is_one_of(cursor_.peek(), U"(\"%[<");
    Cursor ahead = cursor_;
    ahead.skip_blanks();
    const bool ends_sequence = ahead.at_line_end() || is_one_of(ahead.peek(), U"|)]};");
    const bool follows_group =
        cursor_.source()->text().substr(0, span.begin()).ends_with(") ") && has_quoted_bracket_;
    if (follows_item() &&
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
    } else if (sign == '-' && is_between && (survey_.quotes > 0 || straight_quote(cursor_.peek(1)) != 0) &&
               !survey_.has_textbook_arrow() && !survey_.has_angle_names) {
      survey_.groups += survey_.quoted_signs > 0 || straight_quote(cursor_.peek(1)) != 0 ? 1U : 0U;
    } else if (sign == ',' && is_between && (survey_.arrow == Arrow::Equals || survey_.quoted_signs > 0)) {
      ++survey_.commas;
    } else if (sign == '$') {
      add_item(Last::Item);
    } else {
      survey_.slashes += sign == '/' ? 1 : 0;
      ++survey_.stray_signs;
    }
  }

  Cursor cursor_;
  Survey survey_;
  std::vector<Bracket> open_;
  Last last_ = Last::Nothing;
  std::size_t items_ = 0;
  std::size_t plain_groups_ = 0;
  std::size_t whole_groups_ = 0;
  bool has_quoted_bracket_ = false;
  bool is_in_rule_ = false;
  bool is_blank_line_ = false;
  bool is_glued_ = false;
  bool may_close_c_ = true;
  bool may_close_pascal_ = true;
};

}  // namespace

bool Survey::has_ebnf_operators() const {
  // In `S -> "while" E { S }` only the keywords are quoted.
  const bool quotes_all = quoted_signs > 0 || (quotes > 0 && !has_textbook_arrow());
  const std::size_t operators = postfixes + groups + classes + (quotes_all ? options + braces : 0);
  // One mistake in an EBNF file must not turn all its operators into terminals.
  const std::size_t doubts = stray_signs + (postfixes > 0 ? 0 : unmatched_brackets);
  return quotes > 0 && operators > 0 && 2 * doubts <= operators + quoted_signs;
}

Survey survey_rules(const SourcePtr& source) {
  return Surveyor(source).run();
}

}  // namespace gramprobe
