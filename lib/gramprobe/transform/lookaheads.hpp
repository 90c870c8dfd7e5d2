/// The LL(1) condition in a form that each rule can check by itself, without FOLLOW.
///
/// A nonterminal's *tail* (FOLLOW-LAST in the literature) holds the tokens that it can take where it could
/// also end: for `A -> a B` and `B -> b | ε`, the tail of A is {b}. A grammar without left recursion is LL(1)
/// exactly if the alternatives of each rule start differently, at most one is nullable, and no symbol is
/// followed in its alternative by a token of its tail. So a FIRST/FOLLOW conflict is found where it can be
/// mended: in the rule that puts the two parts side by side. Time: that of `Sets`.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/transform/workbench.hpp"

namespace gramprobe {

/// Of the workbench as it was when this was made.
class Lookaheads {
 public:
  explicit Lookaheads(const Workbench& bench);

  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] const Sets& sets() const { return sets_; }

  [[nodiscard]] bool is_nullable(Symbols symbols) const;

  /// The symbols up to the first that is not nullable, and that one: those that a first token can come from.
  [[nodiscard]] Symbols openers(Symbols symbols) const;

  /// A token that can both continue `symbol` and start `rest`.
  [[nodiscard]] std::optional<Terminal> overlap(Symbol symbol, Symbols rest, Budget& budget) const;

  /// Higher than that of any nonterminal that it can start with, unless they are left-recursive together.
  [[nodiscard]] std::uint32_t height(Nonterminal symbol) const { return heights_.of[symbol.index()]; }
  [[nodiscard]] bool is_left_recursive(Nonterminal symbol) const { return is_left_recursive_[symbol]; }
  [[nodiscard]] std::size_t left_recursive_count() const;

  /// `A -> x A | y A | ε`, so that `A A` matches just what A does.
  [[nodiscard]] bool is_loop(Symbol symbol) const {
    return symbol.is_nonterminal() && is_loop_[symbol.nonterminal()];
  }

  /// The nonterminals that have a conflict or are left-recursive.
  [[nodiscard]] std::vector<Nonterminal> at_fault() const;

 private:
  [[nodiscard]] Digraph::Vertex tail_vertex(Nonterminal symbol) const;
  [[nodiscard]] Digraph::Vertex first_vertex(Symbol symbol) const;
  void solve();

  Grammar grammar_;
  Sets sets_;
  InclusionSolution solution_;
  Components heights_;
  IdVector<Nonterminal, bool> is_left_recursive_;
  IdVector<Nonterminal, bool> is_loop_;
};

}  // namespace gramprobe
