#include "gramprobe/read/abnf/abnf.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>
#include <unicode/utf.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lower/labels.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/guesses.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

constexpr std::string_view kCoreRules = R"(ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CRLF = CR LF
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
HTAB = %x09
LF = %x0A
LWSP = *(WSP / CRLF WSP)
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = SP / HTAB
)";

/// HTTP's `2#5item`: that many, with commas and optional blanks between them.
Expression comma_list(const Expression& item, std::uint32_t least, std::uint32_t most, const Span& span) {
  CharSet blank(' ');
  blank.add(CharSet('\t'));
  const Expression blanks = make_repeat(make_characters(blank, span), 0, kUnbounded, span);
  const Expression more = make_sequence({blanks, make_characters(CharSet(','), span), blanks, item}, span);
  Expression list = make_sequence(
      {item, make_repeat(more, std::max(least, 1U) - 1, most == kUnbounded ? most : most - 1, span)}, span);
  return least == 0 ? make_repeat(std::move(list), 0, 1, span) : list;
}

/// UTF-8 cannot hold a surrogate, so values that include one stay single characters.
Expression text_of(const std::u32string& values, const Span& span) {
  std::string text;
  std::vector<Expression> characters;
  for (const char32_t value : values) {
    append_utf8(value, text);
    characters.push_back(make_characters(CharSet(value), span));
  }
  const bool is_text = std::ranges::none_of(values, [](char32_t value) { return U_IS_SURROGATE(value); });
  return is_text ? make_literal(std::move(text), span) : make_sequence(std::move(characters), span);
}

/// `=`, or the `:=` and `::=` of older RFCs.
bool accept_definition_sign(Cursor& cursor) {
  return cursor.accept("=") || cursor.accept(":=") || cursor.accept("::=");
}

class AbnfParser {
 public:
  AbnfParser(const SourcePtr& source, Diagnostics& diagnostics)
      : cursor_(source, diagnostics), guesses_(diagnostics) {}

  std::vector<Rule> run() {
    skip_gap();
    while (!cursor_.at_end()) {
      const std::size_t begin = cursor_.offset();
      cursor_.attempt([&] { at_head() ? read_rule() : skip_prose(); },
                      [&] {
                        while (!cursor_.at_end() && (cursor_.offset() == begin || !at_head())) {
                          cursor_.skip_line();
                          skip_gap();
                        }
                      });
    }
    return std::move(rules_);
  }

  /// The names, in lower case, that have `=/` and never a plain `=`.
  [[nodiscard]] const std::set<std::string>& only_extended() const { return only_extended_; }

 private:
  /// The footer or the header of a page of an RFC.
  [[nodiscard]] bool at_page_break() const {
    const std::string_view line = cursor_.rest_of_line().text();
    return (line.ends_with(']') && has_part(line, "  [Page ")) ||
           (line.starts_with("RFC ") && is_digit(cursor_.peek(4)));
  }

  void skip_gap() {
    item_end_ = cursor_.offset();
    starts_line_ = cursor_.offset() == 0;
    follows_blank_line_ = false;
    bool has_page_break = false;
    for (bool is_new_line = starts_line_;; is_new_line = starts_line_ = true) {
      indent_ = to_code_points(cursor_.take_while(is_blank)).size();
      // By RFC 5234, a line that holds white space goes on with the rule, even if it holds nothing else.
      follows_blank_line_ =
          follows_blank_line_ || (is_new_line && cursor_.at_line_end() && indent_ <= rule_indent_);
      const bool is_page_break = is_new_line && at_page_break();
      has_page_break = has_page_break || is_page_break;
      if (cursor_.peek() == ';' || is_page_break || (is_new_line && cursor_.looking_at("# "))) {
        cursor_.skip_line();
      }
      if (!cursor_.accept("\n")) {
        break;
      }
    }
    follows_blank_line_ = follows_blank_line_ && !has_page_break;
  }

  bool accept(std::string_view text) {
    const bool found = cursor_.accept(text);
    if (found) {
      skip_gap();
    }
    return found;
  }

  [[nodiscard]] Span span_from(std::size_t begin) const { return {cursor_.source(), begin, item_end_}; }

  [[nodiscard]] bool at_head() const {
    Cursor ahead = cursor_;
    if (!starts_line_ || !is_letter(ahead.peek())) {
      return false;
    }
    ahead.take_while(is_word_character_or_hyphen);
    ahead.skip_white_space();
    return accept_definition_sign(ahead) && !ahead.looking_at("=");
  }

  void skip_prose() {
    const Span text = cursor_.rest_of_line();
    if (is_broken_rule(text.text()) || has_part(text.text(), "%x") || has_part(text.text(), " / ")) {
      const bool has_name = !cursor_.take_while(is_word_character_or_hyphen).empty();
      cursor_.skip_blanks();
      cursor_.fail_expecting(has_name ? "`=`" : "the name of a rule",
                             "if this line continues a rule, indent it");
    }
    guesses_.skip_prose(text, rules_.empty());
    cursor_.skip_line();
    skip_gap();
  }

  void read_rule() {
    rule_indent_ = indent_;
    depth_ = 0;
    const std::size_t begin = cursor_.offset();
    const std::string name(cursor_.take_while(is_word_character_or_hyphen));
    const Span span = cursor_.span_from(begin);
    cursor_.skip_white_space();
    const std::size_t arrow_begin = cursor_.offset();
    accept_definition_sign(cursor_);
    const bool adds = cursor_.accept("/");
    const Span arrow = cursor_.span_from(arrow_begin);
    skip_gap();
    const std::string key = lower_case(name);
    const bool is_new = defined_.insert(key).second;
    if (adds && is_new) {
      only_extended_.insert(key);
    } else if (!adds && !is_new && only_extended_.erase(key) == 0) {
      guesses_.tell(
          "second " + name, span,
          fmt::format("{} is defined again; these alternatives were added to the others", ticked(name)),
          "write `=/` to add alternatives; names that differ only in case are one name", Severity::Warning);
    }
    rules_.push_back(make_rule(name, span, read_alternatives(), {arrow}));
    if (!cursor_.at_end() && !starts_line_) {
      cursor_.fail(cursor_.here(), fmt::format("this {} closes nothing", ticked(cursor_.here().text())));
    }
  }

  std::vector<Expression> read_alternatives() {
    std::vector<Expression> alternatives;
    do {
      alternatives.push_back(read_concatenation());
    } while (accept("/") || accept("|"));  // Older RFCs have the bar.
    return alternatives;
  }

  Expression read_concatenation() {
    const std::size_t begin = cursor_.offset();
    if (cursor_.at_end() || at_head()) {
      cursor_.fail(Span(cursor_.source(), item_end_ - 1, item_end_), "an element must follow this",
                   "for nothing, write `\"\"`");
    }
    std::vector<Expression> items;
    do {
      items.push_back(read_repetition());
    } while (!at_concatenation_end());
    return make_sequence(std::move(items), span_from(begin));
  }

  [[nodiscard]] bool at_concatenation_end() const {
    const bool is_outside = starts_line_ && depth_ == 0 && (indent_ <= rule_indent_ || follows_blank_line_);
    return cursor_.at_end() || is_one_of(cursor_.peek(), U"/|)]") || at_head() || is_outside;
  }

  Expression read_repetition() {
    const std::size_t begin = cursor_.offset();
    const std::optional<std::uint32_t> count = cursor_.take_count();
    const bool is_list = cursor_.accept("#");
    const bool is_range = is_list || cursor_.accept("*");
    if (!count && !is_range) {
      return read_element();
    }
    const std::uint32_t least = count.value_or(0);
    const std::uint32_t most = is_range ? cursor_.take_count().value_or(kUnbounded) : least;
    if (least > most) {
      cursor_.fail(cursor_.span_from(begin), "the least count is above the greatest");
    }
    cursor_.skip_blanks();
    const std::size_t lists_before = lists_;
    Expression item = read_element();
    if (most == 0) {
      return make_sequence({}, span_from(begin));
    }
    if (!is_list) {
      return make_repeat(std::move(item), least, most, span_from(begin));
    }
    if (lists_++ != lists_before) {  // Each level would double the tree.
      cursor_.fail(span_from(begin), "a `#` list cannot hold another",
                   "give the inner list a rule of its own");
    }
    return comma_list(item, least, most, span_from(begin));
  }

  Expression read_element() {
    const std::size_t begin = cursor_.offset();
    if (cursor_.peek() == '(' || cursor_.peek() == '[') {
      return read_brackets();
    }
    Expression element;
    if (is_letter(cursor_.peek())) {
      const std::string name(cursor_.take_while(is_word_character_or_hyphen));
      element = make_name(name, cursor_.span_from(begin));
    } else if (straight_quote(cursor_.peek()) == '"') {
      element = read_string(begin, true);
    } else if (cursor_.accept("%")) {
      element = read_percent(begin);
    } else if (cursor_.skip_comment("<", ">")) {
      element = make_name(label_of(cursor_.span_from(begin)), cursor_.span_from(begin));
    } else {
      cursor_.fail_expecting(
          "a name, a string, a `%` value or a bracket",
          cursor_.peek() == '\'' ? "ABNF has only double quotes; `%s\"a\"` keeps the case" : "");
    }
    skip_gap();
    return element;
  }

  Expression read_brackets() {
    const Cursor::Nesting nesting(cursor_);
    const Span opening = cursor_.here();
    const bool is_option = cursor_.take() == '[';
    skip_gap();
    ++depth_;
    std::vector<Expression> alternatives = read_alternatives();
    --depth_;
    if (!accept(is_option ? "]" : ")")) {
      cursor_.fail(opening, fmt::format("this {} is never closed", ticked(opening.text())));
    }
    const Span span = span_from(opening.begin());
    Expression inside = make_choice(std::move(alternatives), span);
    return is_option ? make_repeat(std::move(inside), 0, 1, span) : inside;
  }

  Expression read_string(std::size_t begin, bool ignores_case) {
    const std::string text(cursor_.take_quoted());
    Expression literal = make_literal(text, cursor_.span_from(begin));
    literal.ignores_case = ignores_case;
    return literal;
  }

  Expression read_percent(std::size_t begin) {
    const char32_t letter = cursor_.peek() | 0x20U;
    if (!is_one_of(letter, U"sibdx")) {
      cursor_.fail_expecting("`x`, `d`, `b`, `s` or `i`");
    }
    cursor_.take();
    if (letter == 's' || letter == 'i') {
      if (straight_quote(cursor_.peek()) != '"') {
        cursor_.fail_expecting("a string");
      }
      return read_string(begin, letter == 'i');
    }
    constexpr std::array<unsigned, 3> kBases{2, 10, 16};
    return read_values(begin, kBases[std::u32string_view(U"bdx").find(letter)]);
  }

  Expression read_values(std::size_t begin, unsigned base) {
    const char32_t first = read_value(base);
    if (cursor_.accept("-")) {
      const char32_t last = read_value(base, true);
      if (first > last) {
        cursor_.fail(cursor_.span_from(begin), "this range runs backwards");
      }
      return make_characters(CharSet(first, last), cursor_.span_from(begin));
    }
    if (cursor_.peek() != '.') {
      return make_characters(CharSet(first), cursor_.span_from(begin));
    }
    std::u32string values{first};
    while (cursor_.accept(".")) {
      values += read_value(base);
    }
    return text_of(values, cursor_.span_from(begin));
  }

  /// The end of a range may lie beyond Unicode, as in `%x80-FFFFFFFF`.
  char32_t read_value(unsigned base, bool is_upper_bound = false) {
    const std::size_t begin = cursor_.offset();
    const std::optional<std::uint32_t> value = cursor_.take_number(base);
    if (!value || is_word_character(cursor_.peek())) {
      cursor_.fail_expecting(fmt::format("a digit in base {}", base));
    }
    if (*value > kLastCodePoint && !is_upper_bound) {
      cursor_.fail(cursor_.span_from(begin), "Unicode ends at %x10FFFF");
    }
    return std::min<char32_t>(*value, kLastCodePoint);
  }

  Cursor cursor_;
  Guesses guesses_;
  std::vector<Rule> rules_;
  std::set<std::string> defined_;
  std::set<std::string> only_extended_;
  std::size_t item_end_ = 0;
  std::size_t indent_ = 0;
  std::size_t rule_indent_ = 0;
  std::size_t depth_ = 0;
  std::size_t lists_ = 0;
  bool starts_line_ = true;
  bool follows_blank_line_ = false;
};

bool is_prose(const Expression& node) {
  return node.kind == Kind::Name && node.text.starts_with('<');
}

/// Gives each name the spelling of its first definition, and adds the core rules that are needed.
void resolve_names(Syntax& syntax, const std::set<std::string>& only_extended, Diagnostics& diagnostics) {
  std::unordered_map<std::string, Rule> core;
  for (Rule& rule : AbnfParser(make_source("<core rules>", std::string(kCoreRules)), diagnostics).run()) {
    core.emplace(lower_case(rule.name), std::move(rule));
  }
  std::unordered_map<std::string, std::string> spellings;
  for (Rule& rule : syntax.rules) {
    const std::string key = lower_case(rule.name);
    rule.name = spellings.emplace(key, rule.name).first->second;
    // `DIGIT = <defined in RFC 5234>`
    if (core.contains(key) && rule.alternatives.size() == 1 && is_prose(rule.alternatives[0].body)) {
      rule.alternatives = core.at(key).alternatives;
    }
  }
  for (const std::string& key : only_extended) {  // `VCHAR =/ %x80-FF` adds to the core rule.
    if (core.contains(key)) {
      syntax.rules.push_back(core.at(key));
      syntax.rules.back().name = spellings.at(key);
    }
  }
  for (std::size_t index = 0; index < syntax.rules.size(); ++index) {
    std::vector<Rule> needed;
    walk_rule(syntax.rules[index], [&](Expression& node) {
      if (node.kind != Kind::Name) {
        return;
      }
      const std::string key = lower_case(node.text);
      const auto built_in = core.find(key);
      const auto [entry, is_new] =
          spellings.emplace(key, built_in == core.end() ? node.text : built_in->second.name);
      if (is_new && built_in != core.end()) {
        needed.push_back(built_in->second);
      } else if (is_new && is_prose(node)) {
        syntax.tokens.push_back({.name = node.text, .span = node.span});
      }
      node.text = entry->second;
    });
    std::ranges::move(needed, std::back_inserter(syntax.rules));
  }
}

}  // namespace

Syntax read_abnf(const SourcePtr& source, ReadContext& context) {
  AbnfParser parser(source, context.diagnostics);
  Syntax syntax{.rules = parser.run(), .is_character_level = true};
  resolve_names(syntax, parser.only_extended(), context.diagnostics);
  if (!syntax.tokens.empty()) {
    Guesses(context.diagnostics)
        .tell("prose value", syntax.tokens.front().span,
              "a description in `<...>` was read as one symbol, spelled as it is written",
              "to parse real text, replace it with the rules that it refers to", Severity::Warning);
  }
  return syntax;
}

}  // namespace gramprobe
