/// JavaCC's regular expressions, and what its scanners make of their characters.
///
/// A pattern is read as it is written, and *settled* for each use: `IGNORE_CASE` belongs to the token that
/// uses a pattern, though a list keeps what its first use made of it. Scanners read UTF-16 units. Unless an
/// option or a character of the grammar asks for more, their tables have 256 entries, and see only the low
/// byte of a wider unit.
#pragma once

#include <map>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/javacc/words.hpp"

namespace gramprobe::javacc {

/// What stands inside `< >`, after any label.
[[nodiscard]] Expression read_pattern(Words& words);

/// At a quote. Unlike `make_literal`, it gives a Literal for the empty string too.
[[nodiscard]] Expression read_string(Words& words);

class PatternSettler {
 public:
  explicit PatternSettler(bool is_wide) : is_wide_(is_wide) {}

  /// Call this in the order of the file: only after the first wide character does `~` include such ones.
  [[nodiscard]] Expression settled(Expression pattern, bool ignores_case);

  /// Last, once all are settled: turns the sets of UTF-16 units into sets of characters.
  void finish(TokenRule& rule) const;

 private:
  /// Case comes before `~`, but for a list that is one alternative of a choice.
  void settle_list(const Expression& written, bool ignores_case, bool is_alternative);
  void finish(Expression& pattern, bool is_repeated) const;

  bool is_wide_;
  std::map<std::size_t, CharSet> lists_;  ///< By offset.
};

}  // namespace gramprobe::javacc
