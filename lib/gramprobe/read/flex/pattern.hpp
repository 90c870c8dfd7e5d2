/// Flex's regular expressions.
///
/// Flex matches bytes and gramprobe matches characters, so a pattern is read as one for UTF-8 text: a lead
/// byte stands for the characters that begin with it, narrowed by the continuation bytes written after it.
/// Thus `\xC3\xA9` is `é`, and `[\x80-\xFF]` is any character beyond ASCII.
///
/// `{name}` is expanded in place, as Flex does, so that `(?i:{name})` reaches into the definition.
/// Time: linear in the expanded patterns, whose size is limited.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {

/// For all patterns of a file together, with their definitions expanded.
inline constexpr std::size_t kMaxFlexPatternSize = 1'000'000;

/// What the patterns of one file share.
struct FlexDefinitions {
  std::unordered_map<std::string, Span> patterns{};
  bool ignores_case = false;
  bool counts_whole_sequence = false;  ///< As in POSIX, `ab{2}` is `abab`.
  std::size_t size_so_far = 0;
};

struct FlexPattern {
  Expression expression{};
  std::optional<Expression> context{};  ///< What must follow: the `s` of `r/s`, or the line break of `r$`.
  bool starts_line = false;             ///< `^r`
};

/// Reads up to the white space that ends a pattern.
[[nodiscard]] FlexPattern read_flex_pattern(Cursor& cursor, FlexDefinitions& definitions,
                                            Diagnostics& diagnostics);

}  // namespace gramprobe
