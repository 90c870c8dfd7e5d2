/// Rules as text, in textbook notation, W3C EBNF or Bison.
///
/// A rule is printed as it stands: names are not changed, and a literal keeps its `spelling` if it has one.
/// So it must hold only what the notation has, which for textbook notation and Bison is sequences of symbols,
/// and new names should come from a `NamePool`. Time: linear.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

class RuleWriter {
 public:
  /// Writes the notation of `syntax`, whose tokens also tell where Bison needs a `%prec`.
  explicit RuleWriter(const Syntax& syntax);

  /// Without a line break at the end.
  [[nodiscard]] std::string write(const Rule& rule) const;

  /// One alternative, or a pattern in W3C EBNF.
  [[nodiscard]] std::string write(const Expression& body) const;

  /// By its name if it has one, and otherwise in quotes.
  [[nodiscard]] std::string write(const TokenDeclaration& token) const;

 private:
  [[nodiscard]] std::string precedence_suffix(const Alternative& alternative) const;

  Notation notation_;
  std::map<std::pair<std::string, Expression::Kind>, std::optional<Precedence>> tokens_;
  std::map<std::uint32_t, std::string> token_of_level_;
};

/// In quotes, with C's escapes.
[[nodiscard]] std::string c_quoted(std::string_view text, char quote);

/// `[#x61-#x63]`, to be the `spelling` of a class that must not look like a name.
[[nodiscard]] std::string w3c_class_of_codes(const CharSet& characters);

/// Whether W3C EBNF, which has no escapes, can write the text as one literal.
[[nodiscard]] bool is_w3c_literal(std::string_view text);

}  // namespace gramprobe
