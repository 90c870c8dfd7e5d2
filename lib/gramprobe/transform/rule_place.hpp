/// Where a rule stands in its file, and how it is laid out, so that another can take its place.
///
/// Readers keep the spans of symbols and alternatives. What lies between those is found here, by one pass
/// over the rule's text: the arrow, bars, comments, code, and the sign that ends it. Time: linear in the
/// rule.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// All are offsets into the source, in ascending order.
struct RulePlace {
  std::size_t begin = 0;  ///< Of its line, if only a number or blanks stand before the name.
  std::size_t name_end = 0;
  std::size_t arrow_begin = 0;
  std::size_t arrow_end = 0;
  std::size_t body_begin = 0;  ///< After the white space that follows the arrow.
  std::size_t body_end = 0;
  std::size_t end = 0;       ///< After the `;` or `.`, if it has one.
  std::size_t line_end = 0;  ///< After any comments that follow it on its last line.

  std::vector<std::size_t> bars{};           ///< Between its alternatives.
  std::vector<std::string_view> comments{};  ///< Inside the body.

  /// Actions, predicates, arguments, labels and `%prec` in the body.
  std::vector<std::size_t> code{};
};

/// `limit` is where the name of the next rule starts, or the end of the file.
[[nodiscard]] RulePlace place_of(const Rule& rule, Notation notation, std::size_t limit);

}  // namespace gramprobe
