/// The flat, immutable grammar that every analysis and engine works on.
///
/// EBNF is gone here: `list ::= item (',' item)*` has become
///
///     list   -> item list#1
///     list#1 -> ',' item list#1 | ε
///
/// but each helper remembers its rule and how the user wrote it, so no message needs to show `list#1`.
/// Loops are right-recursive, as a top-down parser needs them. Time and space: O(|G|).
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/grammar/source.hpp"
#include "gramprobe/grammar/symbols.hpp"

namespace gramprobe {

struct TerminalInfo {
  enum class Kind : std::uint8_t {
    End,
    Named,       ///< `id` or `NUMBER`: the token rules say what it matches; without one, `text` does.
    Literal,     ///< `'+'`, or bare punctuation: it matches `text`.
    Characters,  ///< Any one of `characters`, in a character-level grammar. These sets are disjoint.
    Error,       ///< Bison's `error`. No input holds it.
  };

  Kind kind = Kind::Named;
  std::string name{};  ///< As the source spells it, quotes included. Unique among all symbols.
  std::string text{};
  std::vector<std::string> aliases{};  ///< Other spellings, such as `PLUS` for `'+'`.
  CharSet characters{};
  bool ignores_case = false;
  std::optional<Precedence> precedence{};
  Span span{};                         ///< Its declaration, or else its first use.
  std::optional<Terminal> fallback{};  ///< This and the next are Lemon's (analysis/lr/fallback.hpp).
  bool is_wildcard = false;
};

/// What a nonterminal stands for in the user's grammar.
enum class Construct : std::uint8_t {
  Rule,
  Group,     ///< `(a | b)`: H -> a | b
  Optional,  ///< `(a | b)?`: H -> a | b | ε, with ε last
  Loop,      ///< `(a | b)*`: H -> a H | b H | ε, with ε last; `x+` is x followed by a Loop
  Set,       ///< `[a-z]`, `.` or `~X`: one production for each terminal in the set
  State,     ///< A state of a rule that is read as an automaton: H -> x H2 | ε
  Variant,   ///< A copy of `rule` for one context, such as the end of the input. It is shown as `rule`.
};

struct NonterminalInfo {
  std::string name{};  ///< Unique among all symbols. A helper is named `rule#N`.
  Construct construct = Construct::Rule;
  Nonterminal rule{};    ///< The user's rule that this is part of; for a rule, itself.
  std::string label{};   ///< A helper as the user wrote it, on one line: `(',' item)*`.
  Span span{};           ///< A rule's name where it is first defined; a helper's whole construct.
  bool is_lazy = false;  ///< Of an Optional or a Loop: ANTLR's `??` and `*?` would rather take the ε.
};

struct ProductionInfo {
  Nonterminal lhs{};
  std::vector<Symbol> rhs{};
  Span span{};                       ///< The alternative; for the ε of an Optional or a Loop, the construct.
  std::vector<Span> symbol_spans{};  ///< One for each symbol of `rhs`, or none at all.
  std::optional<Precedence> precedence{};
  bool ends_input = false;  ///< The user wrote `$` or `EOF` last. Nothing can follow, so `rhs` leaves it out.
  bool is_guarded = false;  ///< A predicate or resolver in the user's parser decides whether it is taken.
  bool is_copy =
      false;  ///< Of the production before it, but it meets the end of the input at another symbol.
  GlrChoice glr{};
  ExpectedConflicts expected{};
  bool has_default_precedence = true;  ///< It follows the last token: no `%prec` and no `%no-default-prec`.
  bool is_class_member = false;        ///< One token of a class, which Lemon shifts as if it were the class.
};

/// Everything that a `Grammar` is built from. To change a grammar, copy its parts and build another.
struct GrammarParts {
  IdVector<Terminal, TerminalInfo> terminals{1, {.kind = TerminalInfo::Kind::End, .name = "$"}};
  IdVector<Nonterminal, NonterminalInfo> nonterminals{};
  IdVector<Production, ProductionInfo> productions{};
  std::vector<Nonterminal> starts{};  ///< At least one. Each is a language of its own.
  PrecedenceStyle precedence_style = PrecedenceStyle::None;
  bool is_character_level = false;
  LrOptions lr{};

  Nonterminal add_rule(std::string name, Span span = {});
};

struct MarkedGrammar;
struct SitterGrammar;

class Grammar {
 public:
  explicit Grammar(GrammarParts parts, std::shared_ptr<const MarkedGrammar> marked = {},
                   std::shared_ptr<const SitterGrammar> sitter = {});

  [[nodiscard]] const GrammarParts& parts() const { return parts_; }
  [[nodiscard]] std::span<const Nonterminal> starts() const { return parts_.starts; }
  [[nodiscard]] bool is_character_level() const { return parts_.is_character_level; }
  [[nodiscard]] PrecedenceStyle precedence_style() const { return parts_.precedence_style; }
  [[nodiscard]] const LrOptions& lr() const { return parts_.lr; }

  /// Null unless Bison's rules name the end of the input (lower/marked_grammar.hpp).
  [[nodiscard]] const MarkedGrammar* marked() const { return marked_.get(); }

  /// The same rules as tree-sitter flattens them (lower/sitter_grammar.hpp); null for any other notation.
  [[nodiscard]] const SitterGrammar* sitter() const { return sitter_.get(); }

  /// Includes `kEndOfInput`.
  [[nodiscard]] IdRange<Terminal> terminals() const { return parts_.terminals.ids(); }
  [[nodiscard]] IdRange<Nonterminal> nonterminals() const { return parts_.nonterminals.ids(); }
  [[nodiscard]] IdRange<Production> productions() const { return parts_.productions.ids(); }
  [[nodiscard]] IdRange<Item> items() const { return items_.ids(); }
  [[nodiscard]] std::size_t symbol_bound() const;

  [[nodiscard]] const TerminalInfo& info(Terminal terminal) const { return parts_.terminals[terminal]; }
  [[nodiscard]] const NonterminalInfo& info(Nonterminal symbol) const { return parts_.nonterminals[symbol]; }
  [[nodiscard]] const ProductionInfo& info(Production production) const {
    return parts_.productions[production];
  }

  [[nodiscard]] const std::string& name(Symbol symbol) const;
  [[nodiscard]] bool is_helper(Nonterminal symbol) const { return info(symbol).construct != Construct::Rule; }

  /// By name or alias, spelled exactly.
  [[nodiscard]] std::optional<Symbol> find(std::string_view name) const;

  [[nodiscard]] Nonterminal lhs(Production production) const { return shapes_[production].lhs; }
  [[nodiscard]] Symbols rhs(Production production) const {
    const Shape& shape = shapes_[production];
    return {symbols_.data() + shape.first_item.index(), shape.length};
  }

  /// In source order.
  [[nodiscard]] std::span<const Production> alternatives(Nonterminal symbol) const {
    return alternatives_[symbol];
  }

  /// The items that stand just before `symbol`.
  [[nodiscard]] std::span<const Item> uses(Nonterminal symbol) const { return uses_[symbol]; }

  /// The items of a production are consecutive: `item.next()` moves the position over one symbol.
  [[nodiscard]] Item first_item(Production production) const { return shapes_[production].first_item; }
  [[nodiscard]] Item item(Production production, std::size_t position) const {
    return Item(first_item(production).index() + position);
  }
  [[nodiscard]] Production production_of(Item item) const { return items_[item]; }
  [[nodiscard]] Nonterminal owner_of(Item item) const { return lhs(production_of(item)); }
  [[nodiscard]] std::size_t position_of(Item item) const {
    return item.index() - first_item(production_of(item)).index();
  }

  /// The symbol after the position; `kEndOfInput` for a complete item.
  [[nodiscard]] Symbol symbol_at(Item item) const { return symbols_[item.index()]; }
  [[nodiscard]] bool is_complete(Item item) const { return symbol_at(item) == kEndOfInput; }
  [[nodiscard]] Symbols before(Item item) const { return rhs(production_of(item)).first(position_of(item)); }
  [[nodiscard]] Symbols after(Item item) const { return rhs(production_of(item)).subspan(position_of(item)); }

  /// Where the symbol after the position is written, or else its production.
  [[nodiscard]] Span span_at(Item item) const;

 private:
  struct Shape {
    Nonterminal lhs;
    Item first_item;
    std::uint32_t length;
  };

  GrammarParts parts_;
  std::shared_ptr<const MarkedGrammar> marked_;
  std::shared_ptr<const SitterGrammar> sitter_;
  IdVector<Production, Shape> shapes_;
  IdVector<Item, Production> items_;
  std::vector<Symbol> symbols_;  ///< One for each item: all right-hand sides, each closed by `kEndOfInput`.
  IdVector<Nonterminal, std::vector<Production>> alternatives_;
  IdVector<Nonterminal, std::vector<Item>> uses_;
  std::unordered_map<std::string, Symbol> by_name_;
};

/// The number that users see: from 1, in source order.
[[nodiscard]] inline std::uint32_t number_of(Production production) {
  return production.index() + 1;
}

}  // namespace gramprobe
