#include "gramprobe/read/flex/values.hpp"

#include <algorithm>
#include <cstdlib>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/lex/patterns/named_classes.hpp"
#include "gramprobe/read/c_code/words.hpp"

namespace gramprobe::flex {
namespace {

using ValueKind = Value::Kind;

constexpr std::int64_t kLongestTested = 300;  ///< Above the usual limits on names; each length is a state.
constexpr std::int64_t kFarthestFromEnd = 4;  ///< Each further position doubles the states.
constexpr std::size_t kFewCharacters = 8;     ///< Such as the kinds of quote or bracket.
constexpr std::int64_t kLargestOperand = std::int64_t{1}
                                         << 31U;  ///< No result overflows, and tokens are larger.

std::optional<CharSet> characters_tested_by(std::string_view function) {
  return function.starts_with("is") ? posix_class(function.substr(2)) : std::nullopt;
}

bool compares_strings(std::string_view function) {
  return c_code::is_among(
      function, {"strcmp", "strncmp", "memcmp", "strcasecmp", "strncasecmp", "stricmp", "_stricmp"});
}

bool is_character(const Value& value) {
  return value.kind == ValueKind::Matched || value.kind == ValueKind::Read;
}

CharSet characters_from(std::int64_t least, std::int64_t most) {
  least = std::max<std::int64_t>(least, 0);
  most = std::min<std::int64_t>(most, kLastCodePoint);
  return least > most ? CharSet() : CharSet(static_cast<char32_t>(least), static_cast<char32_t>(most));
}

std::optional<bool> negated(std::optional<bool> truth) {
  return truth ? std::optional(!*truth) : std::nullopt;
}

Value in_case(const Value& character, bool is_lower) {
  if (character.kind != ValueKind::Number) {
    return {};
  }
  constexpr std::int64_t kCaseBit = 'a' - 'A';
  const bool flips = is_lower ? is_capital(character.number) : is_small_letter(character.number);
  return Value::of(flips ? character.number ^ kCaseBit : character.number);
}

Value sum_of(Value left, const Value& right, std::int64_t factor) {
  const bool is_offset =
      left.kind == ValueKind::Number || left.kind == ValueKind::Text || left.kind == ValueKind::Length;
  if (!is_offset || right.kind != ValueKind::Number || std::abs(left.number) > kLargestOperand ||
      std::abs(right.number) > kLargestOperand) {
    return {};
  }
  left.number += factor * right.number;
  return left;
}

}  // namespace

std::optional<bool> Arithmetic::has(const Shape& test) const {
  if (!match_.knows_text()) {
    return std::nullopt;
  }
  if (const std::optional<bool> answer = match_.has(test)) {
    return answer;
  }
  throw OpenQuestion(OpenQuestion::About::Text, test);
}

CharSet Arithmetic::characters_of(const Value& value) const {
  return value.kind == ValueKind::Matched ? match_.characters_at(value.number) : value.characters;
}

std::optional<bool> Arithmetic::is_in(const Value& character, const CharSet& wanted) const {
  if (character.kind == ValueKind::Number) {
    return !wanted.intersection(characters_from(character.number, character.number)).empty();
  }
  if (character.kind == ValueKind::Matched) {
    return has({.characters = {{character.number, wanted}}});
  }
  if (character.kind != ValueKind::Read) {
    return std::nullopt;
  }
  const CharSet common = character.characters.intersection(wanted);
  if (!common.empty() && common != character.characters) {
    throw OpenQuestion(OpenQuestion::About::Input, {.characters = {{0, wanted}}});
  }
  return !common.empty();
}

Value Arithmetic::exact_among(const Value& character, const CharSet& wanted) const {
  if (!is_character(character) || is_in(character, wanted) != true) {
    return character;
  }
  const char32_t first = characters_of(character).ranges().front().first;
  return is_in(character, CharSet(first)) == true ? Value::of(first) : character;
}

Value Arithmetic::exact_if_few(const Value& value) const {
  if (value.kind == ValueKind::Matched) {
    std::ignore = is_in(value, CharSet('\0'));  // Any question has the case look at its pattern.
  }
  const CharSet characters = characters_of(value);
  return characters.size() <= kFewCharacters ? exact_among(value, characters) : value;
}

std::optional<bool> Arithmetic::is_at_least(const Value& value, std::int64_t least) const {
  if (value.kind == ValueKind::Number) {
    return value.number >= least;
  }
  if (value.kind != ValueKind::Length) {
    return is_in(value, characters_from(least, kLastCodePoint));
  }
  const std::int64_t length = std::max<std::int64_t>(least - value.number, 0);
  if (length > kLongestTested) {
    return std::nullopt;
  }
  const Shape test{.least = static_cast<std::uint32_t>(length)};
  return is_in_loop_ ? match_.has(test) : has(test);
}

std::optional<bool> Arithmetic::is_less(const Value& left, const Value& right) const {
  if (right.kind == ValueKind::Number) {
    return negated(is_at_least(left, right.number));
  }
  if (left.kind == ValueKind::Length && right.kind == ValueKind::Length) {
    return left.number < right.number;
  }
  return left.kind == ValueKind::Number ? is_at_least(right, left.number + 1) : std::nullopt;
}

std::optional<bool> Arithmetic::are_equal(const Value& left, const Value& right) const {
  if (left.kind == ValueKind::String || right.kind == ValueKind::String) {
    return std::nullopt;  // Pointers in C, and texts in C++.
  }
  if (right.kind != ValueKind::Number) {
    if (left.kind == ValueKind::Number) {
      return are_equal(right, left);
    }
    if (!is_character(left) || !is_character(right)) {
      return std::nullopt;
    }
    const Value exact = exact_if_few(left.kind == ValueKind::Matched ? left : right);
    return exact.kind == ValueKind::Number ? are_equal(left.kind == ValueKind::Matched ? right : left, exact)
                                           : std::nullopt;
  }
  if (is_character(left)) {
    return is_in(left, characters_from(right.number, right.number));
  }
  if (left.kind == ValueKind::NotZero || left.kind == ValueKind::Text) {
    return right.number == 0 ? std::optional(false) : std::nullopt;
  }
  const std::optional<bool> reaches = is_at_least(left, right.number);
  const std::optional<bool> passes = is_at_least(left, right.number + 1);
  if (reaches == false || passes == true) {
    return false;
  }
  return reaches && passes ? std::optional(true) : std::nullopt;
}

std::optional<bool> Arithmetic::truth(const Value& value) const {
  return value.kind == ValueKind::String ? std::optional(true) : negated(are_equal(value, Value::of(0)));
}

Value Arithmetic::binary(std::string_view sign, const Value& left, const Value& right) const {
  if (sign == "==" || sign == "!=") {
    const std::optional<bool> equal = are_equal(left, right);
    return Value::of_truth(sign == "==" ? equal : negated(equal));
  }
  if (sign == "<" || sign == ">=") {
    return Value::of_truth(sign == "<" ? is_less(left, right) : negated(is_less(left, right)));
  }
  if (sign == ">" || sign == "<=") {
    return binary(sign == ">" ? "<" : ">=", right, left);  // NOLINT(readability-suspicious-call-argument)
  }
  if (sign == "+" && left.kind == ValueKind::Number) {
    return sum_of(right, left, 1);
  }
  return sign == "+" || sign == "-" ? sum_of(left, right, sign == "+" ? 1 : -1) : Value();
}

Value Arithmetic::element(const Value& array, const Value& index) const {
  const bool is_from_end = index.kind == ValueKind::Length;
  if (array.kind != ValueKind::Text || (index.kind != ValueKind::Number && !is_from_end) ||
      !match_.knows_text()) {
    return {};
  }
  const std::int64_t position = array.number + index.number;
  if (is_from_end ? (position >= 0 || position < -kFarthestFromEnd) : position < 0) {
    return {};
  }
  const std::optional<bool> exists =
      is_at_least({.kind = ValueKind::Length}, is_from_end ? -position : position + 1);
  if (exists == true) {
    return {.kind = ValueKind::Matched, .number = position};
  }
  return exists == false && !is_from_end ? Value::of(0) : Value();
}

std::optional<bool> Arithmetic::have_same_text(const Value& left, const Value& right, bool ignores_case,
                                               std::optional<std::size_t> most) const {
  if (left.kind == ValueKind::String && right.kind == ValueKind::Text) {
    return have_same_text(right, left, ignores_case, most);  // NOLINT(readability-suspicious-call-argument)
  }
  const std::u32string word = to_code_points(right.text.substr(0, most.value_or(std::string::npos)));
  const std::int64_t length = left.number + std::ssize(word);
  if (left.kind != ValueKind::Text || right.kind != ValueKind::String || left.number < 0 ||
      length > kLongestTested) {
    return std::nullopt;
  }
  Shape test{.least = static_cast<std::uint32_t>(length)};
  test.most = most && *most <= right.text.size() ? kUnbounded : test.least;
  Shape::Position position = left.number;
  for (const char32_t character : word) {
    CharSet& wanted = test.characters[position++] = CharSet(character);
    wanted.add(ignores_case && is_ascii_letter(character) ? CharSet(character ^ 0x20U) : CharSet());
  }
  return has(test);
}

bool Arithmetic::is_in_library(std::string_view function) {
  return compares_strings(function) || characters_tested_by(function) ||
         c_code::is_among(function, {"strlen", "strchr", "tolower", "toupper"});
}

Value Arithmetic::library_call(std::string_view function, const std::vector<Value>& arguments) const {
  const auto argument = [&](std::size_t index) {
    return index < arguments.size() ? arguments[index] : Value();
  };
  const auto zero_unless = [](std::optional<bool> truth) {
    return truth == true ? Value{.kind = ValueKind::NotZero} : Value::of_truth(truth);
  };
  if (const std::optional<CharSet> tested = characters_tested_by(function)) {
    return zero_unless(is_in(argument(0), *tested));
  }
  if (compares_strings(function) && (arguments.size() == 2 || argument(2).kind == ValueKind::Number)) {
    const auto most =
        arguments.size() == 2 ? std::nullopt : std::optional(static_cast<std::size_t>(argument(2).number));
    const bool ignores_case = function.ends_with("casecmp") || function.ends_with("icmp");
    return zero_unless(negated(have_same_text(argument(0), argument(1), ignores_case, most)));
  }
  if (function == "strlen" && argument(0).kind == ValueKind::Text) {
    return Value{.kind = ValueKind::Length, .number = -argument(0).number};
  }
  if (function == "strchr" && argument(0).kind == ValueKind::String) {
    CharSet members('\0');
    for (const char32_t member : to_code_points(argument(0).text)) {
      members.add(CharSet(member));
    }
    return zero_unless(is_in(argument(1), members));
  }
  return function == "tolower" || function == "toupper"
             ? in_case(exact_if_few(argument(0)), function == "tolower")
             : Value();
}

}  // namespace gramprobe::flex
