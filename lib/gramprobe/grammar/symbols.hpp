/// The words that the whole library uses.
///
/// - A **terminal** is a kind of token; a **nonterminal** is a rule, or a helper that stands for one of the
///   user's `?`, `*`, `+` or groups. Either is a **symbol**.
/// - A **production** is one alternative of a nonterminal. An **item** is a production with a position in it.
/// - A **sentence** is a string of terminals.
/// - A **derivation** lists the productions of a leftmost derivation, which is its tree in preorder.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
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

/// Bison's `%define lr.type`: which states with the same items are merged.
enum class LrType : std::uint8_t {
  Lalr,       ///< All.
  Ielr,       ///< Those where merging changes no action of the parser.
  Canonical,  ///< Only those with the same lookaheads.
};

/// Which bottom-up parser a grammar asks for.
struct LrOptions {
  LrType type = LrType::Lalr;
  bool keeps_unreachable_states = false;  ///< `lr.keep-unreachable-state`: their conflicts count too.
  bool is_glr = false;                    ///< `%glr-parser`: at a conflict it takes every action.
  bool is_lemon = false;                  ///< Conflicts are settled and counted in Lemon's way.
  friend bool operator==(const LrOptions&, const LrOptions&) = default;
};

/// Bison's `%expect` and `%expect-rr` inside an alternative: the conflicts that reducing it takes part in.
struct ExpectedConflicts {
  std::optional<std::uint32_t> shift_reduce{};
  std::optional<std::uint32_t> reduce_reduce{};
};

/// What a GLR parser does where this alternative and another of its rule match the same tokens.
struct GlrChoice {
  std::uint32_t rank = 0;  ///< `%dprec`, or 0. If both have one, the higher wins.
  std::string merger{};    ///< `%merge`. If both have the same rank and name the same function, it gets both.
  friend bool operator==(const GlrChoice&, const GlrChoice&) = default;
};

}  // namespace gramprobe

template <>
struct std::hash<gramprobe::Symbol> {
  std::size_t operator()(gramprobe::Symbol symbol) const noexcept { return symbol.index(); }
};
