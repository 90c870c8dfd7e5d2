/// A part of all that one Flex rule matches, so small that its action does the same for all of it.
///
/// `[<=] { if (*yytext == '<') BEGIN(H); ... }` has the cases `<` and `=`. Reading an action starts with the
/// whole; a test that the case does not decide splits it, and each half is read again.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe::flex {

/// The texts with a length in a range, and certain characters at certain positions.
struct Shape {
  using Position = std::int64_t;  ///< 0 is the first character, and -1 the last.

  std::uint32_t least = 0;
  std::uint32_t most = kUnbounded;
  std::map<Position, CharSet> characters{};

  friend bool operator==(const Shape&, const Shape&) = default;
};

class MatchCase {
 public:
  /// With no pattern, nothing is known of the text, and no test splits the case.
  MatchCase(std::vector<std::string> modes, const Expression* pattern);

  [[nodiscard]] const std::vector<std::string>& modes() const { return modes_; }
  [[nodiscard]] bool knows_text() const { return whole_ != nullptr; }

  /// It may also match the text of cases that were split off before, so their rules must come first.
  [[nodiscard]] const Expression& pattern() const { return narrowed_ ? *narrowed_ : *whole_; }

  [[nodiscard]] CharSet characters_at(Shape::Position position) const;

  /// Whether all texts have that shape, or none; nothing if that is not known.
  [[nodiscard]] std::optional<bool> has(const Shape& test) const;

  /// Cases that come nearer to deciding the test, and together are this one. Those that pass it come first.
  [[nodiscard]] std::vector<MatchCase> split(const Shape& test) const;
  [[nodiscard]] std::vector<MatchCase> split_by_mode() const;

 private:
  /// Works out the pattern, and what that says of the ends of the text. False if no text is left.
  bool tighten();

  std::vector<std::string> modes_;
  const Expression* whole_;
  Shape shape_{.least = 1};
  std::vector<Shape> failed_;
  std::optional<Expression> narrowed_;
  bool is_tight_ = false;
};

}  // namespace gramprobe::flex
