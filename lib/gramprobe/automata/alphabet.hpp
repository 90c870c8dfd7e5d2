/// The fewest disjoint classes of characters from which some sets can all be put together.
///
/// `[a-z]` and `[a-f0-9]` give `[0-9]`, `[a-f]` and `[g-z]`. A scanner then needs three columns, not a
/// million. With the classes as terminals, two alternatives that can start with one character start with
/// one terminal.
///
/// The ends of all ranges cut the characters into *intervals*. Time: the intervals that each set covers.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/base/id.hpp"
#include "gramprobe/base/utf8.hpp"

namespace gramprobe {

using CharSetId = Id<struct CharSetTag>;
using CharClass = Id<struct CharClassTag>;

/// What no set holds. That includes bytes that are not UTF-8.
inline constexpr CharClass kUnmatchedClass{0};

/// Stands for the end of the text, and holds no character. The later classes go by first character.
inline constexpr CharClass kEndClass{1};

class Alphabet {
 public:
  /// `charge` is told how many intervals each set covers, and may throw to stop the work.
  Alphabet(const IdVector<CharSetId, CharSet>& sets,
           const std::function<void(CharSetId, std::size_t)>& charge);

  [[nodiscard]] IdRange<CharClass> classes() const { return members_.ids(); }
  [[nodiscard]] const CharSet& members(CharClass id) const { return members_[id]; }
  [[nodiscard]] std::span<const CharClass> classes_in(CharSetId set) const { return classes_in_[set]; }

  [[nodiscard]] CharClass class_of(char32_t code_point) const {
    return code_point < ascii_.size() ? ascii_[code_point] : intervals_[interval_of(code_point)];
  }

  /// The class of the character at `offset`, which must be inside `text`. Moves past it.
  CharClass take(std::string_view text, std::size_t& offset) const {
    const auto byte = static_cast<unsigned char>(text[offset]);
    if (byte < ascii_.size()) {
      ++offset;
      return ascii_[byte];
    }
    std::size_t end = offset;  // A copy, so that the caller's offset can stay in a register.
    const CharClass id = class_of(next_code_point(text, end));
    offset = end;
    return id;
  }

 private:
  [[nodiscard]] std::size_t interval_of(char32_t code_point) const;
  [[nodiscard]] std::vector<std::size_t> intervals_in(const CharSet& set) const;

  std::array<CharClass, 128> ascii_{};
  std::vector<char32_t> interval_starts_;
  std::vector<CharClass> intervals_;
  IdVector<CharClass, CharSet> members_;
  IdVector<CharSetId, std::vector<CharClass>> classes_in_;
};

}  // namespace gramprobe
