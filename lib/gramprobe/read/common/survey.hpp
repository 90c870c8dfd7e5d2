/// A rough count of what stands in a file's rules, taken before its notation is known. It never fails.
#pragma once

#include <cstddef>
#include <set>
#include <string>

#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {

struct Survey {
  Arrow arrow = Arrow::Long;
  bool has_bnf_arrow = false;  ///< `::=`
  bool has_angle_names = false;
  bool has_pgen_start = false;          ///< A rule called `..._input`.
  bool has_w3c_sections = false;        ///< `@terminals`, `@pass` or `<?TOKENS?>`
  bool has_bars_at_line_edges = false;  ///< A line starts or ends with `|`.
  std::size_t rules = 0;
  std::size_t semicolon_ends = 0;  ///< Rules that end with `;`.
  std::size_t full_stop_ends = 0;

  std::size_t quotes = 0;
  std::size_t single_quotes = 0;
  std::size_t quoted_signs = 0;  ///< `'+'`, but not `'if'`.
  std::size_t stray_signs = 0;   ///< Bare punctuation that is no operator of EBNF where it stands.
  std::size_t slashes = 0;       ///< They are among the stray signs too.
  std::size_t unmatched_brackets = 0;
  std::size_t bars = 0;
  std::size_t commas = 0;
  std::size_t juxtapositions = 0;  ///< Two items in a row without a comma, unless both are words.
  std::size_t word_pairs = 0;      ///< Two words in a row, which in ISO's notation are one name.
  std::size_t abnf_marks = 0;      ///< `%x41`, `1*x`, or `=/`.

  std::size_t postfixes = 0;  ///< `x*`
  std::size_t counts = 0;     ///< `x{4}`. They are among the postfixes too.
  std::size_t groups = 0;     ///< `(a | b)`, or `(a b)` where the brackets cannot be terminals.
  std::size_t classes = 0;    ///< `[a-z]`, `#x20`, `'a'..'z'`, or a difference of quoted text.
  std::size_t options = 0;    ///< `[a b]`
  std::size_t braces = 0;     ///< `{a b}`
  Span first_operator{};
  std::set<std::string, std::less<>> names{};  ///< Of the rules, and longer words outside `[ ]`.

  [[nodiscard]] bool is_terminated() const {
    return 2 * (semicolon_ends + full_stop_ends) >= rules && rules > 0;
  }

  [[nodiscard]] bool has_textbook_arrow() const { return arrow == Arrow::Long && !has_bnf_arrow; }

  /// Operators count only in a file that quotes its terminals, since elsewhere they may be terminals
  /// themselves.
  [[nodiscard]] bool has_ebnf_operators() const;
};

[[nodiscard]] Survey survey_rules(const SourcePtr& source);

}  // namespace gramprobe
