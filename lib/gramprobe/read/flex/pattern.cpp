#include "gramprobe/read/flex/pattern.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/lex/patterns/named_classes.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/flex/bytes.hpp"

namespace gramprobe {
namespace {

/// Flex knows the case of ASCII letters only.
CharSet in_both_cases(CharSet set) {
  for (char32_t lower = 'a'; lower <= 'z'; ++lower) {
    const char32_t upper = lower - 'a' + 'A';
    if (set.contains(lower) || set.contains(upper)) {
      set.add(upper, upper);
      set.add(lower, lower);
    }
  }
  return set;
}

struct Flags {
  bool ignores_case = false;
  bool dot_matches_all = false;
  bool ignores_space = false;
};

class PatternReader {
 public:
  PatternReader(Cursor& cursor, FlexDefinitions& definitions, Diagnostics& diagnostics)
      : cursor_(&cursor),
        outermost_(cursor),
        definitions_(definitions),
        diagnostics_(diagnostics),
        flags_{.ignores_case = definitions.ignores_case} {}

  FlexPattern read() {
    pattern_.starts_line = cursor_->accept("^");
    pattern_.expression = read_choice();
    const std::size_t begin = cursor_->offset();
    if (cursor_->accept("/")) {
      pattern_.context = read_choice();
    }
    if (cursor_->accept("$")) {
      Expression line_break = make_characters(CharSet('\n'), cursor_->span_from(begin));
      pattern_.context = make_sequence({pattern_.context.value_or(Expression()), std::move(line_break)},
                                       cursor_->span_from(begin));
    }
    if (!is_end(cursor_->peek())) {
      cursor_->fail_expecting("white space after the pattern");
    }
    decode_bytes(pattern_.expression, definitions_.size_so_far);
    if (pattern_.context) {
      decode_bytes(*pattern_.context, definitions_.size_so_far);
    }
    return std::move(pattern_);
  }

 private:
  static bool is_end(char32_t character) {
    return character == 0 || character == '\n' || is_blank(character);
  }

  void skip_comments() {
    do {
      if (flags_.ignores_space) {
        cursor_->skip_white_space();
      }
    } while (cursor_->skip_comment("(?#", ")") ||
             (flags_.ignores_space && cursor_->skip_comment("/*", "*/")));
  }

  [[nodiscard]] bool at_sequence_end() const {
    const char32_t next = cursor_->peek();
    return is_end(next) || next == '|' || next == ')' || next == '/' ||
           (next == '$' && is_end(cursor_->peek(1)));
  }

  Expression read_choice() {
    const Cursor::Nesting nesting(outermost_);
    const std::size_t begin = cursor_->offset();
    std::vector<Expression> choices;
    do {
      choices.push_back(read_sequence());
    } while (cursor_->accept("|"));
    return make_choice(std::move(choices), cursor_->span_from(begin));
  }

  /// Flat, so that the bytes of one character are neighbours even if they come from two definitions.
  Expression read_sequence() {
    const std::size_t begin = cursor_->offset();
    skip_comments();
    if (at_sequence_end()) {
      cursor_->fail_expecting("a pattern");
    }
    std::vector<Expression> items;
    while (!at_sequence_end()) {
      if (at_count() && !items.empty()) {
        const Span span = cursor_->span_from(begin);
        items = {read_repeats(make_sequence(std::move(items), span), begin, true)};
        continue;
      }
      const std::size_t item_begin = cursor_->offset();
      Expression item = read_repeats(read_atom(), item_begin, !definitions_.counts_whole_sequence);
      if (item.kind == Expression::Kind::Sequence) {
        std::ranges::move(item.items, std::back_inserter(items));
      } else {
        items.push_back(std::move(item));
      }
    }
    return make_sequence(std::move(items), cursor_->span_from(begin));
  }

  [[nodiscard]] bool at_count() const { return cursor_->peek() == '{' && is_digit(cursor_->peek(1)); }

  Expression read_repeats(Expression item, std::size_t begin, bool takes_counts) {
    for (skip_comments();; skip_comments()) {
      std::uint32_t least = 0;
      std::uint32_t most = kUnbounded;
      if (cursor_->accept("+")) {
        least = 1;
      } else if (cursor_->accept("?")) {
        most = 1;
      } else if (takes_counts && at_count()) {
        cursor_->take();
        least = cursor_->take_count().value_or(0);
        most = cursor_->accept(",") ? cursor_->take_count().value_or(kUnbounded) : least;
        cursor_->expect("}");
      } else if (!cursor_->accept("*")) {
        return item;
      }
      if (least > most) {
        cursor_->fail(cursor_->span_from(begin), "the first count is above the second");
      }
      item = make_repeat(std::move(item), least, most, cursor_->span_from(begin));
    }
  }

  Expression read_atom() {
    count_one();
    const std::size_t begin = cursor_->offset();
    switch (cursor_->peek()) {
      case '(':
        return read_group();
      case '{':
        return read_reference();
      case '"':
        return read_string();
      case '[': {
        CharSet set = read_class_operations();
        return make_characters(std::move(set), cursor_->span_from(begin));
      }
      case '.':
        cursor_->take();
        return make_characters(flags_.dot_matches_all ? CharSet::any() : CharSet('\n').complement(),
                               cursor_->span_from(begin));
      case '*':
      case '+':
      case '?':
        cursor_->fail_expecting("a pattern", "to match an operator, put it in double quotes");
      default:
        return read_single();
    }
  }

  void count_one() {
    if (++definitions_.size_so_far > kMaxFlexPatternSize) {
      throw LimitError(outermost_.here(),
                       fmt::format("with their definitions expanded, the patterns pass the limit of {}",
                                   counted(kMaxFlexPatternSize, "part")));
    }
  }

  char32_t take_character() {
    if (!cursor_->accept("\\")) {
      return cursor_->take();
    }
    const bool is_plain = cursor_->peek() >= 0x80;
    const char32_t value = take_c_escape(*cursor_);
    return is_plain ? value : as_byte(value & 0xFFU);
  }

  [[nodiscard]] CharSet folded(CharSet set) const {
    return flags_.ignores_case ? in_both_cases(std::move(set)) : set;
  }

  Expression read_single() {
    const std::size_t begin = cursor_->offset();
    CharSet set = folded(CharSet(take_character()));
    return make_characters(std::move(set), cursor_->span_from(begin));
  }

  Expression read_string() {
    const std::size_t begin = cursor_->offset();
    cursor_->take();
    std::vector<Expression> characters;
    while (!cursor_->accept("\"")) {
      cursor_->fail_at_line_end(begin, "quote");
      count_one();
      characters.push_back(read_single());
    }
    return make_sequence(std::move(characters), cursor_->span_from(begin));
  }

  void read_flags() {
    bool value = true;
    while (!cursor_->accept(":")) {
      if (cursor_->accept("-")) {
        value = false;
      } else if (cursor_->accept("i")) {
        flags_.ignores_case = value;
      } else if (cursor_->accept("s")) {
        flags_.dot_matches_all = value;
      } else if (cursor_->accept("x")) {
        flags_.ignores_space = value;
      } else {
        cursor_->fail_expecting("`i`, `s`, `x` or `:`");
      }
    }
  }

  Expression read_group() {
    const Flags outer = flags_;
    cursor_->take();
    if (cursor_->accept("?")) {
      read_flags();
    }
    Expression group = read_choice();
    cursor_->expect(")");
    flags_ = outer;
    return group;
  }

  Expression read_reference() {
    const std::size_t begin = cursor_->offset();
    cursor_->take();
    const std::string name(cursor_->take_while(is_word_character_or_hyphen));
    cursor_->expect("}");
    const auto found = definitions_.patterns.find(name);
    if (found == definitions_.patterns.end()) {
      cursor_->fail(cursor_->span_from(begin), "there is no definition of " + ticked(name));
    }
    if (std::ranges::find(open_names_, name) != open_names_.end()) {
      cursor_->fail(cursor_->span_from(begin), ticked(name) + " is defined in terms of itself");
    }
    Cursor inner(found->second, diagnostics_);
    Cursor* const outer = std::exchange(cursor_, &inner);
    open_names_.push_back(name);
    pattern_.starts_line = inner.accept("^") || pattern_.starts_line;
    Expression expansion = read_choice();
    if (inner.accept("$")) {
      pattern_.context = make_characters(CharSet('\n'), found->second);
    }
    inner.skip_c_trivia();
    if (!inner.at_end()) {
      inner.fail_expecting("the end of the definition");
    }
    open_names_.pop_back();
    cursor_ = outer;
    expansion.span = cursor_->span_from(begin);
    return expansion;
  }

  CharSet read_class_operations() {
    CharSet set = read_class();
    while (true) {
      if (cursor_->accept("{-}")) {
        set = set.without(read_class());
      } else if (cursor_->accept("{+}")) {
        set.add(read_class());
      } else {
        return set;
      }
    }
  }

  /// A `]` that comes first is a member.
  CharSet read_class() {
    const std::size_t begin = cursor_->offset();
    cursor_->expect("[");
    const bool is_negated = cursor_->accept("^");
    CharSet set;
    do {
      cursor_->fail_at_line_end(begin, "`[`");
      set.add(at_named_class() ? read_named_class() : read_range());
    } while (!cursor_->accept("]"));
    return is_negated ? folded(set).complement() : folded(set);
  }

  [[nodiscard]] bool at_named_class() const {
    Cursor ahead = *cursor_;
    return (ahead.accept("[:^") || ahead.accept("[:")) && !ahead.take_while(is_letter).empty() &&
           ahead.accept(":]");
  }

  CharSet read_named_class() {
    const std::size_t begin = cursor_->offset();
    cursor_->accept("[:");
    const bool is_negated = cursor_->accept("^");
    const std::string_view name = cursor_->take_while(is_letter);
    cursor_->accept(":]");
    if (const std::optional<CharSet> set = posix_class(lower_case(name))) {
      return is_negated ? set->complement() : *set;
    }
    cursor_->fail(cursor_->span_from(begin), "there is no class called " + ticked(name));
  }

  CharSet read_range() {
    const std::size_t begin = cursor_->offset();
    const char32_t first = take_character();
    if (cursor_->looking_at("-]") || !cursor_->accept("-")) {
      return CharSet(first);
    }
    const char32_t last = take_character();
    if (first > last) {
      cursor_->fail(cursor_->span_from(begin), "this range runs backwards");
    }
    const CharSet between_ascii_and_bytes(0x80, as_byte(0x80) - 1);
    const bool ends_in_byte = last >= as_byte(0x80) && last <= as_byte(0xFF);
    return ends_in_byte ? CharSet(first, last).without(between_ascii_and_bytes) : CharSet(first, last);
  }

  Cursor* cursor_;  ///< In the definition that is being expanded, if any.
  Cursor& outermost_;
  FlexDefinitions& definitions_;
  Diagnostics& diagnostics_;
  Flags flags_;
  FlexPattern pattern_;
  std::vector<std::string> open_names_;
};

}  // namespace

FlexPattern read_flex_pattern(Cursor& cursor, FlexDefinitions& definitions, Diagnostics& diagnostics) {
  return PatternReader(cursor, definitions, diagnostics).read();
}

}  // namespace gramprobe
