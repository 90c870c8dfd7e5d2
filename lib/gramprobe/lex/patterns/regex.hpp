/// The regular expressions of `%token NAME /regex/`, in the syntax that most languages share.
///
/// There are classes (`[^a-z]`, `[[:alpha:]]`, `\d`, `\w`, `\s`, `\p{L}`), counts (`{2,4}`), lazy loops
/// (`*?`), groups, look-around, and the flags `(?i)` and `(?s)`. Back-references, which are not regular, are
/// refused. Time: linear.
#pragma once

#include "gramprobe/grammar/source.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// The flags that may follow the closing slash.
struct RegexFlags {
  bool ignores_case = false;         ///< `i`
  bool dot_matches_newline = false;  ///< `s`
};

/// `pattern` is the text between the slashes. Throws `InputError`, which points into it.
[[nodiscard]] Expression parse_regex(const Span& pattern, RegexFlags flags = {});

}  // namespace gramprobe
