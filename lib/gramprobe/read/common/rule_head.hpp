/// The start of a rule as people write it, such as `3. <term> ::=` or `E' →`, and the names and quotes in it.
///
/// Detection and the readers of textbook notation and of EBNF share these, so they agree on what a rule is.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {

enum class Arrow : std::uint8_t {
  Long,  ///< `->`, `→`, `::=` and the like, which mean nothing else.
  Equals,
  Colon,
  Assign,  ///< `:=`
};

struct RuleHead {
  std::string name{};
  Span name_span{};
  Arrow arrow = Arrow::Long;
  Span arrow_span{};
};

/// The `take_` functions leave the cursor where it was if they find nothing.
[[nodiscard]] std::optional<Arrow> take_arrow(Cursor& cursor);

/// An optional number or label, a name, and an arrow, which may stand on the next line.
[[nodiscard]] std::optional<RuleHead> take_rule_head(Cursor& cursor);

/// `< if  clause>` or `⟨if clause⟩` gives `<if clause>`.
[[nodiscard]] std::optional<std::string> take_angle_name(Cursor& cursor);

/// Letters, digits, `_` and subscripts, and `-` between them. Empty if there is none.
[[nodiscard]] std::string_view take_word(Cursor& cursor);

/// As that many `'`, however they are typed.
[[nodiscard]] std::string take_primes(Cursor& cursor);

/// An angle name or a word, with its primes: `<if clause>` or `E'`.
[[nodiscard]] std::optional<Expression> take_primed_name(Cursor& cursor);

/// After a backslash: the character of one of C's escapes, or else the backslash itself.
[[nodiscard]] char32_t take_escape(Cursor& cursor);

/// At a quote: a literal with C's escapes. Where only that lets the quote close, as in `"\"`, a backslash is
/// itself.
[[nodiscard]] std::optional<std::string> take_escaped_literal(Cursor& cursor);

[[nodiscard]] bool is_name_character(char32_t character);

/// `ε`, `epsilon` and their spellings, which mean nothing else.
[[nodiscard]] bool is_epsilon(std::string_view word);

/// The kind of arrow that the rules of a file have. With another, `Terminals: a b` or `x = y` starts no rule.
[[nodiscard]] Arrow main_arrow(const SourcePtr& source);

}  // namespace gramprobe
