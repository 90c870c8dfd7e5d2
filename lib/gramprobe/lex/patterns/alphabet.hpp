/// The classes of characters that no pattern tells apart.
///
/// With the patterns `if` and `[a-z]+` there are three: `i`, `f` and the other letters. An automaton then
/// needs three columns, not a million. Time: the number of sets times the number of range ends, at worst.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/lex/patterns/nfa.hpp"

namespace gramprobe {

using CharClass = Id<struct CharClassTag>;

/// What no pattern matches. That includes surrogates and bytes that are not UTF-8.
inline constexpr CharClass kUnmatchedClass{0};

/// Stands for the end of the text, and holds no character.
inline constexpr CharClass kEndClass{1};

class Alphabet {
 public:
  /// Throws `InputError` if the sets overlap in too many ways.
  explicit Alphabet(const Nfa& nfa);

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
  std::vector<char32_t> interval_starts_;  ///< No set has a range that ends inside an interval.
  std::vector<CharClass> intervals_;
  IdVector<CharClass, CharSet> members_;
  IdVector<CharSetId, std::vector<CharClass>> classes_in_;
};

}  // namespace gramprobe
