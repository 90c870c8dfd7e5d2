/// What steers a recursive-descent parser of JavaCC's kind, besides its rules.
///
/// In `LOOKAHEAD(2) "a" "b" | "a" "c"` the rules are `a b | a c`, and the first alternative is taken only if
/// two tokens fit it. Analyses of the language need only the rules, so the rest is kept apart from them, and
/// names each alternative by its span.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// The code of a semantic lookahead, as far as it only asks for the kinds of tokens.
struct TokenCondition {
  enum class Kind : std::uint8_t {
    Unknown,
    Is,   ///< `getToken(distance).kind == token`
    Not,  ///< Of `items[0]`.
    All,  ///< Of `items`; with none, `true`.
    Any,  ///< Of `items`; with none, `false`.
  };

  Kind kind = Kind::Unknown;
  std::uint32_t distance = 0;
  std::string token{};  ///< Empty for the end of the input.
  std::vector<TokenCondition> items{};
};

/// A `LOOKAHEAD(...)`.
struct Lookahead {
  Span span{};
  Span alternative{};
  std::uint32_t tokens = kUnbounded;
  std::optional<Expression> expansion{};  ///< What the tokens must fit; if none, the alternative.
  std::optional<TokenCondition> condition{};

  /// It stands where there is nothing to choose, and so is an empty alternative of its own.
  bool is_misplaced = false;
};

/// Code that bears on what the parser accepts. It is an empty alternative of its own.
struct ParserCode {
  enum class Effect : std::uint8_t {
    None,
    MayThrow,
    Throws,   ///< Always.
    Unknown,  ///< It may read tokens, change the lexical state or leave its rule.
  };

  Span alternative{};
  Effect effect = Effect::None;
  bool is_rule = false;  ///< `JAVACODE`, of which JavaCC knows no first token.
};

struct Descent {
  std::uint32_t usual_tokens = 1;  ///< The option `LOOKAHEAD`.
  bool checks_all = false;         ///< The option `FORCE_LA_CHECK`.
  bool checks_sanity = true;       ///< The option `SANITY_CHECK`.
  std::vector<Lookahead> lookaheads{};
  std::vector<ParserCode> code{};
};

}  // namespace gramprobe
