/// What is known of a value in an action, and C's operators on such knowledge.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/read/flex/match_case.hpp"

namespace gramprobe::flex {

struct Value {
  enum class Kind : std::uint8_t {
    Unknown,
    Number,
    NotZero,
    Matched,  ///< The character of the match at the position `number`.
    Read,     ///< One of `characters`, from `input()`.
    Text,     ///< `yytext + number`
    Length,   ///< `yyleng + number`
    String,
  };

  Kind kind = Kind::Unknown;
  std::int64_t number = 0;
  CharSet characters{};
  std::string text{};

  static Value of(std::int64_t number) { return {.kind = Kind::Number, .number = number}; }
  static Value of_truth(std::optional<bool> truth) { return truth ? of(*truth ? 1 : 0) : Value(); }

  friend auto operator<=>(const Value&, const Value&) = default;
};

/// Thrown where the code asks what a narrower case would answer.
struct OpenQuestion : std::exception {
  enum class About : std::uint8_t { Text, Mode, Input };

  explicit OpenQuestion(About what, Shape shape = {}) : about(what), test(std::move(shape)) {}

  About about;
  Shape test;  ///< For a character from `input()`, the set at position 0.
};

/// For one case of a match. Any of these may throw an `OpenQuestion`.
class Arithmetic {
 public:
  explicit Arithmetic(const MatchCase& match) : match_(match) {}

  /// In a loop, a question about each position or length would lead to the next, so none is asked.
  void set_in_loop(bool is_in_loop) { is_in_loop_ = is_in_loop; }
  [[nodiscard]] bool is_in_loop() const { return is_in_loop_; }

  [[nodiscard]] std::optional<bool> truth(const Value& value) const;
  [[nodiscard]] Value binary(std::string_view sign, const Value& left, const Value& right) const;
  [[nodiscard]] Value element(const Value& array, const Value& index) const;

  /// Of `<ctype.h>` and `<string.h>`.
  [[nodiscard]] Value library_call(std::string_view function, const std::vector<Value>& arguments) const;
  [[nodiscard]] static bool is_in_library(std::string_view function);

  /// A character as a number if it is one of `wanted`; otherwise as it is.
  [[nodiscard]] Value exact_among(const Value& character, const CharSet& wanted) const;

 private:
  [[nodiscard]] std::optional<bool> has(const Shape& test) const;
  [[nodiscard]] CharSet characters_of(const Value& value) const;
  [[nodiscard]] Value exact_if_few(const Value& value) const;
  [[nodiscard]] std::optional<bool> is_in(const Value& character, const CharSet& wanted) const;
  [[nodiscard]] std::optional<bool> is_at_least(const Value& value, std::int64_t least) const;
  [[nodiscard]] std::optional<bool> are_equal(const Value& left, const Value& right) const;
  [[nodiscard]] std::optional<bool> is_less(const Value& left, const Value& right) const;
  [[nodiscard]] std::optional<bool> have_same_text(const Value& left, const Value& right, bool ignores_case,
                                                   std::optional<std::size_t> most) const;

  const MatchCase& match_;
  bool is_in_loop_ = false;
};

}  // namespace gramprobe::flex
