/// The operators of EBNF, by recursive descent. From loosest to tightest: `|`, sequence, `-`, and `* + ?`.
#pragma once

#include <vector>

#include "gramprobe/read/ebnf/atoms.hpp"

namespace gramprobe {

class EbnfExpressions {
 public:
  /// ISO's special sequences are declared in `syntax` as tokens.
  EbnfExpressions(EbnfScanner& scanner, Syntax& syntax);

  /// The right-hand side that follows `arrow`, up to its terminator or whatever comes after the rule.
  [[nodiscard]] std::vector<Expression> read_body(const Span& arrow);

 private:
  [[nodiscard]] std::vector<Expression> read_alternatives(Span opening);
  void add_range(std::vector<Expression>& alternatives);
  bool accept_bar();
  [[nodiscard]] Expression read_sequence(const Span& opening);
  [[nodiscard]] bool at_bare_operator() const;
  [[nodiscard]] bool at_sequence_end(bool is_first) const;
  [[nodiscard]] bool at_ordered_choice() const;
  [[nodiscard]] bool at_slash_for_bar() const;
  [[nodiscard]] bool at_close() const;
  [[nodiscard]] Expression read_difference();
  [[nodiscard]] Expression read_repetition();
  [[nodiscard]] bool at_postfix() const;
  [[nodiscard]] Expression read_counts(Expression item, std::size_t begin);
  [[nodiscard]] Expression read_primary();
  [[nodiscard]] std::optional<Expression> read_brackets();
  [[nodiscard]] Expression read_enclosed(std::size_t begin, std::string_view close);
  [[nodiscard]] Expression read_sign();

  EbnfScanner& scanner_;
  Cursor& cursor_;
  EbnfAtoms atoms_;
  Syntax& syntax_;
  bool has_bare_signs_;         ///< `E -> T {+ T}`: signs are terminals wherever they can be.
  bool is_one_a_line_ = false;  ///< Each line of the current rule is an alternative.
  std::size_t depth_ = 0;
};

}  // namespace gramprobe
