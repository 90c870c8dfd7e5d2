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
  bool is_verbose = false;           ///< Python's `x`: white space and comments count for nothing.

  /// `\w`, `\d` and `\s` know Unicode, and there are anchors. A back-reference matches what its group can,
  /// and makes the whole pattern `is_guarded`.
  bool is_python = false;
  bool is_multiline = false;  ///< Python's `m`.
  bool is_rust = false;       ///< Classes nest, and `&&`, `--` and `~~` join their parts.
};

/// `pattern` is the text between the slashes. Throws `InputError`, which points into it.
[[nodiscard]] Expression parse_regex(const Span& pattern, RegexFlags flags = {});

}  // namespace gramprobe
