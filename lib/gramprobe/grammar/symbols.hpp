/// The words that the whole library uses.
///
/// - A **terminal** is a kind of token; a **nonterminal** is a rule, or a helper that stands for one of the
///   user's `?`, `*`, `+` or groups. Either is a **symbol**.
/// - A **production** is one alternative of a nonterminal. An **item** is a production with a position in it.
/// - A **sentence** is a string of terminals.
/// - A **derivation** lists the productions of a leftmost derivation, which is its tree in preorder.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gramprobe/base/id.hpp"

namespace gramprobe {

using Terminal = Id<struct TerminalTag>;
using Nonterminal = Id<struct NonterminalTag>;
using Production = Id<struct ProductionTag>;
using Item = Id<struct ItemTag>;

/// `$`. It is a lookahead only, and stands in no sentence and on no right-hand side.
inline constexpr Terminal kEndOfInput{0};

class Symbol {
 public:
  constexpr Symbol() = default;
  constexpr Symbol(Terminal terminal) : bits_(terminal.index() << 1U) {}
  constexpr Symbol(Nonterminal nonterminal) : bits_((nonterminal.index() << 1U) | 1U) {}

  [[nodiscard]] constexpr bool is_terminal() const { return (bits_ & 1U) == 0; }
  [[nodiscard]] constexpr bool is_nonterminal() const { return !is_terminal(); }
  [[nodiscard]] constexpr Terminal terminal() const { return Terminal(bits_ >> 1U); }
  [[nodiscard]] constexpr Nonterminal nonterminal() const { return Nonterminal(bits_ >> 1U); }

  /// Distinct for all symbols of a grammar, and below its `symbol_bound()`.
  [[nodiscard]] constexpr std::uint32_t index() const { return bits_; }

  friend constexpr auto operator<=>(Symbol, Symbol) = default;

 private:
  std::uint32_t bits_ = 0;
};

using Symbols = std::span<const Symbol>;
using Sentence = std::vector<Terminal>;
using Tokens = std::span<const Terminal>;
using Derivation = std::vector<Production>;
using DerivationView = std::span<const Production>;

enum class Associativity : std::uint8_t {
  Left,
  Right,
  Forbidden,  ///< `%nonassoc`: two in a row are a syntax error.
  Unstated,   ///< `%precedence`: two in a row remain a conflict.
};

/// A higher level binds tighter.
struct Precedence {
  std::uint32_t level = 0;
  Associativity associativity = Associativity::Left;
  friend bool operator==(const Precedence&, const Precedence&) = default;
};

/// How a notation's own tool settles which operator binds tighter.
enum class PrecedenceStyle : std::uint8_t {
  None,
  Yacc,   ///< Tokens and productions have levels, which settle shift/reduce conflicts.
  Antlr,  ///< In a directly left-recursive rule, an earlier alternative has a higher level.
};

}  // namespace gramprobe

template <>
struct std::hash<gramprobe::Symbol> {
  std::size_t operator()(gramprobe::Symbol symbol) const noexcept { return symbol.index(); }
};
