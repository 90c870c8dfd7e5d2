/// Where a rule stands in its file, and how it is laid out, so that another can take its place.
///
/// Its reader has recorded the arrow, the symbols and the code. In `a : b {f();} /* c */ | d ;` that leaves
/// comments, bars and the terminator, which are picked from the gaps between those. Time: O(n log n).
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

/// The offsets are into the source, and ascend.
struct RulePlace {
  std::size_t begin = 0;  ///< Of its line, if only a number or blanks stand before the name.
  Span name{};
  Span arrow{};
  std::size_t body_begin = 0;  ///< After the white space that follows the arrow.
  std::size_t body_end = 0;
  std::size_t end = 0;       ///< After the `;` or `.`, if it has one.
  std::size_t line_end = 0;  ///< After any comments that follow it on its last line.

  std::size_t alternatives = 0;
  std::vector<std::size_t> bars{};           ///< Between its alternatives.
  std::vector<std::string_view> comments{};  ///< Inside the body.
  std::vector<std::size_t> code{};           ///< Where each piece of it starts.
};

/// `parts` is one rule as written, which Bison's mid-rule actions split into several. `limit` is where the
/// name of the next rule starts, or the end of the file.
[[nodiscard]] RulePlace place_of(std::span<const Rule* const> parts, const NotationTraits& traits,
                                 std::size_t limit);

}  // namespace gramprobe
