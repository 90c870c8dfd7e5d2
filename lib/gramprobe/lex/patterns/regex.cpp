#include "gramprobe/lex/patterns/regex.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/patterns/named_classes.hpp"
#include "gramprobe/lex/patterns/unicode.hpp"

namespace gramprobe {
namespace {

using Look = Expression::Look;

struct Bounds {
  std::uint32_t least;
  std::uint32_t most;
};

class RegexParser {
 public:
  RegexParser(const Span& pattern, RegexFlags flags)
      : source_(pattern.source()),
        text_(source_->text().substr(0, pattern.end())),
        offset_(pattern.begin()),
        flags_(flags) {}

  Expression parse() {
    Expression whole = read_choice(0);
    if (accept(")")) {
      fail(offset_ - 1, "this `)` closes nothing", "write `\\)` for the character");
    }
    whole.is_guarded = has_back_reference_;
    return whole;
  }

 private:
  [[nodiscard]] bool at_end() const { return offset_ >= text_.size(); }
  [[nodiscard]] bool looking_at(std::string_view text) const {
    return text_.substr(offset_).starts_with(text);
  }
  [[nodiscard]] Span span_from(std::size_t begin) const { return {source_, begin, offset_}; }
  char32_t take() { return at_end() ? 0 : next_code_point(text_, offset_); }

  bool accept(std::string_view text) {
    const bool found = looking_at(text);
    offset_ += found ? text.size() : 0;
    return found;
  }

  [[noreturn]] void fail(std::size_t begin, std::string message, std::string help = {}) const {
    throw InputError(Code::Syntax, span_from(begin), std::move(message), std::move(help));
  }

  [[nodiscard]] Expression join(Expression::Kind kind, std::vector<Expression> items,
                                std::size_t begin) const {
    if (items.size() == 1) {
      return std::move(items.front());
    }
    return {.kind = kind, .span = span_from(begin), .items = std::move(items)};
  }

  void skip_layout() {
    while (flags_.is_verbose && (accept(" ") || accept("\t") || accept("\n") || looking_at("#"))) {
      offset_ = looking_at("#") ? std::min(text_.find('\n', offset_), text_.size()) : offset_;
    }
  }

  std::optional<Expression> read_python_atom(std::size_t begin) {
    const auto not_beside = [&](Look look, bool takes_line_break) {
      const CharSet others = takes_line_break ? CharSet('\n').complement() : CharSet::any();
      return looking(look, {.kind = Expression::Kind::Characters, .characters = others}, begin);
    };
    if (const bool is_caret = accept("^"); is_caret || accept("\\A")) {
      return not_beside(Look::NotBehind, is_caret && flags_.is_multiline);
    }
    if (const bool is_dollar = accept("$"); is_dollar || accept("\\Z")) {
      return not_beside(Look::NotAhead, is_dollar);
    }
    std::string name;
    if (accept("(?P=")) {
      name = read_until(")", begin);
    } else if (looking_at("\\") && offset_ + 1 < text_.size() && text_[offset_ + 1] > '0' &&
               text_[offset_ + 1] <= '9') {
      name = text_.substr(offset_ + 1, 1);
      offset_ += 2;
    } else {
      return std::nullopt;
    }
    const auto group = groups_.find(name);
    if (group == groups_.end()) {
      fail(begin, "this refers to no group before it that is free of such references");
    }
    has_back_reference_ = true;
    return group->second;
  }

  Expression read_choice(std::size_t depth) {
    const std::size_t begin = offset_;
    std::vector<Expression> alternatives;
    do {
      const std::size_t alternative_begin = offset_;
      std::vector<Expression> items;
      for (skip_layout(); !at_end() && !looking_at("|") && !looking_at(")"); skip_layout()) {
        items.push_back(read_repeat(depth));
      }
      alternatives.push_back(join(Expression::Kind::Sequence, std::move(items), alternative_begin));
    } while (accept("|"));
    return join(Expression::Kind::Choice, std::move(alternatives), begin);
  }

  Expression read_repeat(std::size_t depth) {
    const std::size_t begin = offset_;
    Expression item = read_atom(depth);
    skip_layout();
    const std::optional<Bounds> bounds = read_bounds();
    if (!bounds) {
      return item;
    }
    Expression repeat{.kind = Expression::Kind::Repeat, .least = bounds->least, .most = bounds->most};
    repeat.is_greedy = !accept("?");
    repeat.span = span_from(begin);
    repeat.items.push_back(std::move(item));
    return repeat;
  }

  std::optional<Bounds> read_bounds() {
    if (accept("*")) {
      return Bounds{0, kUnbounded};
    }
    if (accept("+")) {
      return Bounds{1, kUnbounded};
    }
    if (accept("?")) {
      return Bounds{0, 1};
    }
    const std::size_t begin = offset_;
    if (!accept("{")) {
      return std::nullopt;
    }
    const std::optional<std::uint32_t> least = read_count();
    const std::optional<std::uint32_t> most = accept(",") ? read_count() : least;
    if ((!least && !most) || !accept("}")) {
      offset_ = begin;  // As in other languages, a brace that opens no count is itself.
      return std::nullopt;
    }
    const Bounds bounds{least.value_or(0), most.value_or(kUnbounded)};
    if (bounds.least > bounds.most) {
      fail(begin, "the first count is larger than the second");
    }
    return bounds;
  }

  std::optional<std::uint32_t> read_count() {
    const std::size_t begin = offset_;
    const std::optional<std::uint32_t> count = read_number(10, text_.size());
    if (count > kMaxRepetition) {
      throw LimitError(span_from(begin), fmt::format("a repetition count may be at most {}", kMaxRepetition));
    }
    return count;
  }

  std::optional<std::uint32_t> read_number(int base, std::size_t most_digits) {
    const std::string_view digits = text_.substr(offset_, most_digits);
    std::uint32_t value = kUnbounded;
    const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), value, base).ptr;
    offset_ += static_cast<std::size_t>(end - digits.data());
    return end == digits.data() ? std::nullopt : std::optional(value);
  }

  Expression read_atom(std::size_t depth) {
    const std::size_t begin = offset_;
    if (read_bounds()) {
      fail(begin, "there is nothing here to repeat", "put `\\` before the character to match it");
    }
    if (std::optional<Expression> atom = flags_.is_python ? read_python_atom(begin) : std::nullopt) {
      return std::move(*atom);
    }
    if (accept("(")) {
      return read_group(begin, depth + 1);
    }
    if (const bool is_boundary = accept("\\b"); is_boundary || accept("\\B")) {
      return word_boundary(is_boundary, begin);
    }
    if (accept("^") || accept("$")) {
      fail(begin, "a token's pattern takes no anchors",
           "a match always starts where the last token ended; put `\\` before the character to match it");
    }
    CharSet characters;
    if (accept(".")) {
      characters = flags_.dot_matches_newline ? CharSet::any() : CharSet('\n').complement();
    } else if (accept("[")) {
      characters = read_class(begin);
    } else {
      characters = folded(read_member());
    }
    return {
        .kind = Expression::Kind::Characters, .span = span_from(begin), .characters = std::move(characters)};
  }

  Expression read_group(std::size_t begin, std::size_t depth) {
    if (depth * 3 > kMaxNesting) {  // A group can add a repeat, a choice and a sequence to the tree.
      throw LimitError(span_from(begin),
                       fmt::format("a pattern may nest at most {} groups", kMaxNesting / 3));
    }
    const RegexFlags outer = flags_;
    const Look look = read_look();
    std::string name = look == Look::None && !looking_at("?") ? std::to_string(++group_count_) : "";
    if (look == Look::None && accept("?")) {
      name = read_group_prefix(begin);
      if (accept(")")) {
        return {.span = span_from(begin)};  // `(?i)` holds to the end of the enclosing group.
      }
    }
    Expression inner = read_choice(depth);
    if (!accept(")")) {
      offset_ = begin + 1;
      fail(begin, "this `(` is never closed", "write `\\(` for the character");
    }
    flags_ = outer;
    if (flags_.is_python && !name.empty() && !has_back_reference_) {
      groups_.try_emplace(name, inner);
    }
    return look == Look::None ? inner : looking(look, std::move(inner), begin);
  }

  Look read_look() {
    for (const auto& [opening, look] : {std::pair("?=", Look::Ahead), std::pair("?!", Look::NotAhead),
                                        std::pair("?<=", Look::Behind), std::pair("?<!", Look::NotBehind)}) {
      if (accept(opening)) {
        return look;
      }
    }
    return Look::None;
  }

  [[nodiscard]] Expression looking(Look look, Expression item, std::size_t begin) const {
    return {.kind = Expression::Kind::Repeat,
            .span = span_from(begin),
            .items = {std::move(item)},
            .most = 0,
            .look = look};
  }

  [[nodiscard]] Expression word_boundary(bool is_wanted, std::size_t begin) const {
    const Expression word{.kind = Expression::Kind::Characters, .characters = *shorthand_class('w')};
    const auto between = [&](Look before, Look after) {
      return join(Expression::Kind::Sequence, {looking(before, word, begin), looking(after, word, begin)},
                  begin);
    };
    return join(Expression::Kind::Choice,
                {between(Look::Behind, is_wanted ? Look::NotAhead : Look::Ahead),
                 between(Look::NotBehind, is_wanted ? Look::Ahead : Look::NotAhead)},
                begin);
  }

  /// Returns the group's name, if it has one.
  std::string read_group_prefix(std::size_t begin) {
    if (accept("<") || accept("P<")) {
      ++group_count_;
      return std::string(read_until(">", begin));
    }
    while (!accept(":") && !looking_at(")")) {
      const char32_t flag = take();
      if (flag != 'i' && flag != 's') {
        fail(begin, "unknown kind of group", "the flags are `i` and `s`");
      }
      (flag == 'i' ? flags_.ignores_case : flags_.dot_matches_newline) = true;
    }
    return "";
  }

  std::string_view read_until(std::string_view close, std::size_t begin) {
    const std::size_t end = text_.find(close, offset_);
    if (end == std::string_view::npos) {
      fail(begin, fmt::format("expected a closing {}", ticked(close)));
    }
    const std::string_view inside = text_.substr(offset_, end - offset_);
    offset_ = end + close.size();
    return inside;
  }

  [[nodiscard]] CharSet folded(const CharSet& characters) const {
    return flags_.ignores_case ? with_both_cases(characters) : characters;
  }

  CharSet read_class(std::size_t begin, std::size_t depth = 0) {
    if (depth > kMaxNesting) {
      throw LimitError(span_from(begin), fmt::format("classes may nest at most {} deep", kMaxNesting));
    }
    const bool is_negated = accept("^");
    CharSet characters = read_members(begin, depth);
    while (!accept("]")) {
      const char32_t sign = take();
      take();
      const CharSet other = read_members(begin, depth);
      const CharSet common = characters.intersection(other);
      characters.add(sign == '~' ? other : CharSet());
      characters = sign == '&' ? common : characters.without(common);
    }
    return is_negated ? characters.complement() : characters;
  }

  [[nodiscard]] bool at_class_operator() const {
    return flags_.is_rust && (looking_at("&&") || looking_at("--") || looking_at("~~"));
  }

  CharSet read_members(std::size_t begin, std::size_t depth) {
    CharSet characters;
    do {  // A `]` that stands first is a member.
      if (at_end()) {
        fail(begin, "this `[` is never closed", "write `\\[` for the character");
      }
      const bool nests = flags_.is_rust && !looking_at("[:") && accept("[");
      characters.add(nests ? read_class(offset_ - 1, depth + 1) : read_range());
    } while (!looking_at("]") && !at_class_operator());
    return folded(characters);
  }

  CharSet read_range() {
    const std::size_t begin = offset_;
    if (accept("[:")) {
      return property(read_until(":]", begin), begin).intersection({0, 0x7F});
    }
    CharSet first = read_member();
    if (first.size() != 1 || looking_at("-]") || at_class_operator() || !accept("-")) {
      return first;
    }
    const CharSet last = read_member();
    if (last.size() != 1 || last < first) {
      fail(begin, "a range must go from one character up to another");
    }
    return {first.ranges().front().first, last.ranges().front().first};
  }

  [[nodiscard]] CharSet property(std::string_view name, std::size_t begin) const {
    if (name == "punct") {  // POSIX counts symbols too.
      return *posix_class(name);
    }
    std::optional<CharSet> characters = name == "word" ? shorthand_class('w') : unicode_property(name);
    if (!characters) {
      fail(begin, fmt::format("there is no character class {}", ticked(name)));
    }
    return std::move(*characters);
  }

  CharSet read_member() {
    const std::size_t begin = offset_;
    if (!accept("\\")) {
      return CharSet(take());
    }
    const char32_t letter = take();
    if (std::optional<CharSet> shorthand =
            flags_.is_python ? unicode_shorthand(letter) : shorthand_class(letter)) {
      return std::move(*shorthand);
    }
    if (letter == 'p' || letter == 'P') {
      const CharSet characters = property(accept("{") ? read_until("}", begin) : take_letter(), begin);
      return letter == 'p' ? characters : characters.complement();
    }
    return CharSet(escaped_character(letter, begin));
  }

  std::string_view take_letter() {
    const std::size_t begin = offset_;
    take();
    return text_.substr(begin, offset_ - begin);
  }

  char32_t escaped_character(char32_t letter, std::size_t begin) {
    constexpr std::u32string_view kLetters = U"nrtfvae0";
    constexpr std::u32string_view kMeanings{U"\n\r\t\f\v\a\x1B\0", kLetters.size()};
    if (const std::size_t index = kLetters.find(letter); index != std::u32string_view::npos) {
      return kMeanings[index];
    }
    if (letter == 'x' || letter == 'u' || letter == 'U') {
      return read_code_point(letter == 'x' ? 2 : (letter == 'u' ? 4 : 8), begin);
    }
    if (letter == 0 || shorthand_class('w')->without(CharSet('_')).contains(letter)) {
      fail(begin, fmt::format("a token's pattern has no escape {}", ticked(span_from(begin).text())),
           "back-references are not regular, so no pattern has them");
    }
    return letter;
  }

  char32_t read_code_point(std::size_t digits, std::size_t begin) {
    const bool has_braces = accept("{");
    const std::size_t first_digit = offset_;
    const std::uint32_t value = read_number(16, has_braces ? 8 : digits).value_or(kUnbounded);
    if (value > kLastCodePoint || !(has_braces ? accept("}") : offset_ == first_digit + digits)) {
      fail(begin, "this is not a code point", "write `\\x41`, `\\u0041` or `\\u{1F600}`");
    }
    return value;
  }

  SourcePtr source_;
  std::string_view text_;
  std::size_t offset_;
  RegexFlags flags_;
  std::map<std::string, Expression> groups_;
  std::size_t group_count_ = 0;
  bool has_back_reference_ = false;
};

}  // namespace

Expression parse_regex(const Span& pattern, RegexFlags flags) {
  return RegexParser(pattern, flags).parse();
}

}  // namespace gramprobe
