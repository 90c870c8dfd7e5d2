#include "gramprobe/read/gbnf/gbnf.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/common/guesses.hpp"

namespace gramprobe {
namespace {

class GbnfReader {
 public:
  GbnfReader(const SourcePtr& source, Diagnostics& diagnostics) : cursor_(source, diagnostics) {}

  Syntax run() && {
    for (skip_gap(); !cursor_.at_end(); skip_gap()) {
      cursor_.attempt([&] { read_rule(); }, [&] { skip_to_next_rule(); });
    }
    if (std::ranges::count(syntax_.rules, "root", &Rule::name) > 0) {
      syntax_.starts = {"root"};
    }
    return std::move(syntax_);
  }

 private:
  void skip_gap() {
    for (cursor_.skip_white_space(); cursor_.peek() == '#'; cursor_.skip_white_space()) {
      cursor_.skip_line();
    }
  }

  [[nodiscard]] bool at_rule() const {
    Cursor ahead = cursor_;
    const bool has_name = !ahead.take_while(is_word_character_or_hyphen).empty();
    ahead.skip_blanks();
    return has_name && ahead.looking_at("::=");
  }

  void skip_to_next_rule() {
    while (!cursor_.at_end() && !at_rule()) {
      cursor_.skip_line();
      skip_gap();
    }
  }

  void read_rule() {
    if (!at_rule()) {
      cursor_.fail_expecting("a rule, such as `root ::= \"a\"`");
    }
    const std::size_t begin = cursor_.offset();
    cursor_.take_while(is_word_character_or_hyphen);
    const Span name = cursor_.span_from(begin);
    if (!defined_.insert(name.text()).second) {
      cursor_.report(name, "this rule is defined twice", "join the two with `|`");
    }
    cursor_.skip_blanks();
    const std::size_t arrow = cursor_.offset();
    cursor_.expect("::=");
    const RuleLayout layout{cursor_.span_from(arrow)};
    syntax_.rules.push_back(make_rule(std::string(name.text()), name, read_alternatives(), layout));
  }

  std::vector<Expression> read_alternatives() {
    const Cursor::Nesting nesting(cursor_);
    std::vector<Expression> alternatives;
    do {
      Span span = cursor_.span_from(cursor_.offset());
      std::vector<Expression> items;
      for (skip_gap(); !cursor_.at_end() && !is_one_of(cursor_.peek(), U"|)") && !at_rule(); skip_gap()) {
        const std::size_t begin = cursor_.offset();
        items.push_back(read_repeats(read_atom(), begin));
        span = items.size() == 1 ? cursor_.span_from(begin) : cursor_.span_from(span.begin());
      }
      alternatives.push_back(make_sequence(std::move(items), span));
    } while (cursor_.accept("|"));
    return alternatives;
  }

  Expression read_repeats(Expression item, std::size_t begin) {
    for (Cursor ahead = cursor_; ahead.skip_blanks(), is_one_of(ahead.peek(), U"*+?{"); ahead = cursor_) {
      cursor_.seek(ahead.offset());
      const char32_t sign = cursor_.take();
      std::uint32_t least = sign == '+' ? 1 : 0;
      std::uint32_t most = sign == '?' ? 1 : kUnbounded;
      if (sign == '{') {
        least = take_count().value_or(0);
        most = cursor_.accept(",") ? take_count().value_or(kUnbounded) : least;
        cursor_.expect("}");
      }
      if (least > most) {
        cursor_.fail(cursor_.span_from(begin), "the first count is above the second");
      }
      item = make_repeat(std::move(item), least, most, cursor_.span_from(begin));
    }
    return item;
  }

  std::optional<std::uint32_t> take_count() {
    cursor_.skip_blanks();
    const std::optional<std::uint32_t> count = cursor_.take_count();
    cursor_.skip_blanks();
    return count;
  }

  Expression read_atom() {
    const std::size_t begin = cursor_.offset();
    if (cursor_.accept("(")) {
      std::vector<Expression> alternatives = read_alternatives();
      cursor_.expect(")");
      return make_choice(std::move(alternatives), cursor_.span_from(begin));
    }
    if (cursor_.accept("\"")) {
      std::string text;
      while (!cursor_.accept("\"")) {
        append_utf8(take_character(begin), text);
      }
      return make_literal(std::move(text), cursor_.span_from(begin));
    }
    if (cursor_.accept("[")) {
      CharSet characters = read_class(begin);
      return make_characters(std::move(characters), cursor_.span_from(begin));
    }
    if (cursor_.accept(".")) {
      return make_characters(CharSet::any(), cursor_.span_from(begin));
    }
    if (cursor_.looking_at("<") || cursor_.looking_at("!<")) {
      cursor_.fail(cursor_.here(), "this names a model's token, whose text only that model knows",
                   "write its text in quotes");
    }
    const std::string name(cursor_.take_while(is_word_character_or_hyphen));
    if (name.empty()) {
      cursor_.fail_expecting("a name, a string, a class or a group");
    }
    return make_name(name, cursor_.span_from(begin));
  }

  CharSet read_class(std::size_t begin) {
    const bool is_negated = cursor_.accept("^");
    CharSet characters;
    while (!cursor_.accept("]")) {
      const char32_t first = take_character(begin);
      const bool is_range = !cursor_.looking_at("-]") && cursor_.accept("-");
      characters.add(first, is_range ? take_character(begin) : first);
    }
    return is_negated ? characters.complement() : characters;
  }

  /// Of a string or a class that opens at `begin`.
  char32_t take_character(std::size_t begin) {
    if (cursor_.at_end()) {
      cursor_.fail(Span(cursor_.source(), begin, begin + 1), "this is never closed");
    }
    const std::size_t escape = cursor_.offset();
    if (!cursor_.accept("\\")) {
      return cursor_.take();
    }
    constexpr std::u32string_view kLetters = U"nrt";
    const char32_t letter = cursor_.take();
    if (!is_one_of(letter, U"xuU")) {
      return is_one_of(letter, kLetters) ? U"\n\r\t"[kLetters.find(letter)] : letter;
    }
    const char32_t code =
        cursor_.take_number(16, letter == 'x' ? 2 : (letter == 'u' ? 4 : 8)).value_or(kInvalidCodePoint);
    if (code > kLastCodePoint) {
      cursor_.fail(cursor_.span_from(escape), "this escape names no character");
    }
    return code;
  }

  Cursor cursor_;
  std::set<std::string_view> defined_;
  Syntax syntax_{.is_character_level = true};
};

}  // namespace

Syntax read_gbnf(const SourcePtr& source, ReadContext& context) {
  Syntax syntax = GbnfReader(source, context.diagnostics).run();
  if (syntax.starts.empty() && context.starts.empty() && !syntax.rules.empty()) {
    Guesses(context.diagnostics)
        .tell("root", syntax.rules.front().span,
              "no rule is called `root`, so llama.cpp refuses this grammar",
              "call the start rule `root`, or pass `--start`", Severity::Warning);
  }
  return syntax;
}

}  // namespace gramprobe
