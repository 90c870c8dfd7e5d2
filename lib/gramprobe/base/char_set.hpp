/// A set of Unicode code points, kept as sorted ranges that neither touch nor overlap.
#pragma once

#include <compare>
#include <cstddef>
#include <span>
#include <vector>

namespace gramprobe {

class CharSet {
 public:
  struct Range {
    char32_t first;
    char32_t last;
    friend auto operator<=>(const Range&, const Range&) = default;
  };

  CharSet() = default;
  explicit CharSet(char32_t only) : ranges_{{only, only}} {}
  CharSet(char32_t first, char32_t last) { add(first, last); }

  /// Every code point.
  static CharSet any();

  /// Adds nothing if `first > last`. Constant time when ranges arrive in order.
  void add(char32_t first, char32_t last);
  void add(const CharSet& other);

  [[nodiscard]] CharSet complement() const;
  [[nodiscard]] CharSet intersection(const CharSet& other) const;
  [[nodiscard]] CharSet without(const CharSet& other) const;

  [[nodiscard]] bool contains(char32_t code_point) const;
  [[nodiscard]] bool empty() const { return ranges_.empty(); }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::span<const Range> ranges() const { return ranges_; }

  friend auto operator<=>(const CharSet&, const CharSet&) = default;

 private:
  std::vector<Range> ranges_;
};

}  // namespace gramprobe
