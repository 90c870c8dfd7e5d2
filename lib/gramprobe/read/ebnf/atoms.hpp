/// The smallest items of EBNF: `'text'`, `#x20`, `[a-z]` and `"a" … "z"`.
#pragma once

#include <optional>

#include "gramprobe/read/ebnf/scanner.hpp"

namespace gramprobe {

class EbnfAtoms {
 public:
  explicit EbnfAtoms(EbnfScanner& scanner);

  /// Reads one, if it comes next, and the gap after it.
  [[nodiscard]] std::optional<Expression> take();

 private:
  [[nodiscard]] std::optional<Expression> take_dashed();
  [[nodiscard]] std::optional<Expression> take_single();
  [[nodiscard]] std::string take_text();
  [[nodiscard]] std::optional<char32_t> take_code();
  [[nodiscard]] bool at_class();
  [[nodiscard]] CharSet take_class();
  [[nodiscard]] CharSet take_class_range(bool has_escapes);
  [[nodiscard]] char32_t take_class_member(bool has_escapes);
  void tell_of_escapes(std::size_t begin);

  EbnfScanner& scanner_;
  Cursor& cursor_;
  bool has_escapes_;  ///< W3C and ISO have none, but some files in those styles use C's.
};

/// The character of a literal, a name or a set that has just one.
[[nodiscard]] std::optional<char32_t> only_character(const Expression& expression);

/// `…`, `...` or `..`
bool accept_dots(EbnfScanner& scanner);

}  // namespace gramprobe
