#include "gramprobe/read/javacc/patterns.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lex/patterns/unicode.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe::javacc {
namespace {

constexpr char32_t kLastByte = 0xFF;
constexpr char32_t kLastUnit = 0xFFFF;
constexpr char32_t kFirstHigh = 0xD800;
constexpr char32_t kFirstLow = 0xDC00;
constexpr char32_t kLastLow = 0xDFFF;

char32_t paired(char32_t high, char32_t low) {
  return kLastUnit + 1 + ((high - kFirstHigh) << 10U) + (low - kFirstLow);
}

char32_t take_unit(Words& words) {
  const std::size_t begin = words.offset();
  const std::u32string units = words.take_string();
  if (units.size() != 1) {
    words.raw().fail(words.span_from(begin), "a string in a list of characters must hold just one");
  }
  return units.front();
}

/// JavaCC gives a range the other case only of the runs of letters that start in it: `"b"-"f"` gets none.
CharSet foldable_part(CharSet::Range range) {
  constexpr std::array<CharSet::Range, 6> kRuns{
      {{'A', 'Z'}, {'a', 'z'}, {0xC0, 0xD6}, {0xD8, 0xDE}, {0xE0, 0xF6}, {0xF8, 0xFE}}};
  const auto* const run = std::ranges::find_if(kRuns, [&](CharSet::Range each) {
    return range.first < range.last && each.first < range.first && range.first <= each.last;
  });
  return {run == kRuns.end() ? range.first : run->last + 1, range.last};
}

/// Until it is settled, a list has its foldable part as an item, and `~[...]` is an exception.
Expression read_list(Words& words) {
  const std::size_t begin = words.offset();
  const bool is_negated = words.accept("~");
  words.expect("[");
  std::vector<CharSet::Range> ranges;
  for (bool has_more = !words.at("]"); has_more; has_more = words.accept(",")) {
    const std::size_t start = words.offset();
    const char32_t first = take_unit(words);
    ranges.push_back({first, words.accept("-") ? take_unit(words) : first});
    if (ranges.back().last < first) {
      words.raw().report(words.span_from(start), "this range runs backwards");
    }
  }
  words.expect("]");
  std::ranges::sort(ranges);
  CharSet units;
  CharSet foldable;
  for (const CharSet::Range range : ranges) {
    units.add(range.first, range.last);
    foldable.add(foldable_part(range));
  }
  const Span span = words.span_from(begin);
  Expression list = make_characters(std::move(units), span);
  list.items.push_back(make_characters(std::move(foldable), span));
  return is_negated ? make_except(make_characters(CharSet::any(), span), std::move(list), span) : list;
}

std::uint32_t take_bound(Words& words) {
  const Span place = words.raw().here();
  const std::optional<std::uint32_t> bound = words.take_number();
  if (!bound) {
    words.raw().fail_expecting("a number");
  }
  if (*bound > kMaxRepetition) {
    throw LimitError(place, fmt::format("this count is above the limit of {}", kMaxRepetition));
  }
  return *bound;
}

Expression read_repeated(Words& words) {
  const std::size_t begin = words.offset();
  const Cursor::Nesting nesting(words.raw());
  words.expect("(");
  Expression inner = read_pattern(words);
  words.expect(")");
  std::uint32_t least = words.at("+") ? 1 : 0;
  std::uint32_t most = words.at("?") ? 1 : kUnbounded;
  if (words.accept("{")) {
    most = least = take_bound(words);
    if (words.accept(",")) {
      most = words.at("}") ? kUnbounded : std::max(least, take_bound(words));
    }
    words.expect("}");
  } else if (!words.accept("*") && !words.accept("+") && !words.accept("?")) {
    return inner;
  }
  return make_repeat(std::move(inner), least, most, words.span_from(begin));
}

Expression read_pattern_unit(Words& words) {
  const std::size_t begin = words.offset();
  if (words.accept("<")) {
    std::string name(words.take_name("the name of a token").text());
    words.expect(">");
    return make_name(std::move(name), words.span_from(begin));
  }
  if (words.at("(")) {
    return read_repeated(words);
  }
  if (!words.at("\"") && !words.at("[") && !words.at("~")) {
    words.raw().fail_expecting("a string, `[`, `(` or `<`", "`*`, `+` and `?` can only follow `( )`");
  }
  return words.at("\"") ? read_string(words) : read_list(words);
}

/// With every unit whose low byte is one of its members above ASCII.
CharSet by_low_byte(const CharSet& bytes) {
  const CharSet upper = bytes.intersection(CharSet(0x80, kLastByte));
  CharSet units = bytes;
  for (char32_t page = kLastByte + 1; page < kLastUnit && !upper.empty(); page += kLastByte + 1) {
    for (const CharSet::Range range : upper.ranges()) {
      units.add(page + range.first, page + range.last);
    }
  }
  return units;
}

}  // namespace

Expression read_string(Words& words) {
  const std::size_t begin = words.offset();
  const std::u32string units = words.take_string();
  Expression literal{.kind = Expression::Kind::Literal, .span = words.span_from(begin)};
  literal.spelling = literal.span.text();
  for (std::size_t index = 0; index < units.size(); ++index) {
    char32_t character = units[index];
    if (character >= kFirstHigh && character <= kLastLow) {
      const char32_t low = index + 1 < units.size() ? units[++index] : 0;
      if (character >= kFirstLow || low < kFirstLow || low > kLastLow) {
        words.raw().fail(literal.span, "this string holds half of a surrogate pair, which no text does");
      }
      character = paired(character, low);
    }
    append_utf8(character, literal.text);
  }
  return literal;
}

Expression read_pattern(Words& words) {
  const std::size_t begin = words.offset();
  std::vector<Expression> choices;
  do {
    const std::size_t start = words.offset();
    std::vector<Expression> units;
    do {
      units.push_back(read_pattern_unit(words));
    } while (!words.at("|") && !words.at(")") && !words.at(">"));
    choices.push_back(make_sequence(std::move(units), words.span_from(start)));
  } while (words.accept("|"));
  return make_choice(std::move(choices), words.span_from(begin));
}

void PatternSettler::settle_list(const Expression& written, bool ignores_case, bool is_alternative) {
  if (lists_.contains(written.span.begin())) {
    return;
  }
  const bool is_negated = written.kind == Expression::Kind::Except;
  const Expression& list = is_negated ? written.items.back() : written;
  const bool stays_narrow = !is_wide_ && list.characters.without(CharSet(0, kLastByte)).empty();
  const CharSet all(0, is_wide_ ? kLastUnit : kLastByte);
  CharSet units = is_negated && is_alternative ? all.without(list.characters) : list.characters;
  if (ignores_case) {
    CharSet foldable = list.items.front().characters;
    if (is_negated && is_alternative) {
      foldable = {};
      std::ranges::for_each(units.ranges(),
                            [&](CharSet::Range range) { foldable.add(foldable_part(range)); });
    }
    units.add(with_both_cases(foldable).intersection(CharSet(0, stays_narrow ? kLastByte : kLastUnit)));
  }
  units = is_negated && !is_alternative ? all.without(units) : units;
  is_wide_ = is_wide_ || !units.without(CharSet(0, kLastByte)).empty();
  lists_.emplace(written.span.begin(), std::move(units));
}

Expression PatternSettler::settled(Expression pattern, bool ignores_case) {
  using Kind = Expression::Kind;
  walk(pattern, [&](Expression& node) {
    for (const Expression& item : node.items) {
      if (node.kind == Kind::Choice && item.kind == Kind::Except) {
        settle_list(item, ignores_case, true);
      }
    }
    if (node.kind == Kind::Except || node.kind == Kind::Characters) {
      settle_list(node, ignores_case, false);
      node = make_characters(lists_.at(node.span.begin()), node.span);
    } else if (node.kind == Kind::Literal && node.text.empty()) {
      node = {.span = node.span};
    } else if (node.kind == Kind::Literal) {
      node.ignores_case = ignores_case;
      is_wide_ = is_wide_ || std::ranges::max(to_code_points(node.text)) > kLastByte;
    }
  });
  return pattern;
}

void PatternSettler::finish(TokenRule& rule) const {
  finish(rule.pattern, rule.action != TokenRule::Action::Emit && rule.mode_changes.empty());
}

/// A character beyond U+FFFF is two units, so a list matches it only in two rounds of a loop, or as the first
/// of `[high] [low]`.
void PatternSettler::finish(Expression& pattern, bool is_repeated) const {
  using Kind = Expression::Kind;
  for (Expression& item : pattern.items) {
    finish(item,
           pattern.kind == Kind::Repeat ? pattern.most > 1 : is_repeated && pattern.kind == Kind::Choice);
  }
  if (pattern.kind != Kind::Characters) {
    return;
  }
  const CharSet units = is_wide_ ? pattern.characters : by_low_byte(pattern.characters);
  const CharSet highs = units.intersection(CharSet(kFirstHigh, kFirstLow - 1));
  const CharSet lows = units.intersection(CharSet(kFirstLow, kLastLow));
  pattern.characters = units.without(CharSet(kFirstHigh, kLastLow));
  if (!lows.empty() && lows == units) {
    pattern = {.span = pattern.span};
  } else if (highs == units || (is_repeated && lows == CharSet(kFirstLow, kLastLow))) {
    for (const CharSet::Range range : highs.ranges()) {
      pattern.characters.add(paired(range.first, kFirstLow), paired(range.last, kLastLow));
    }
  }
}

}  // namespace gramprobe::javacc
