/// Nullable, FIRST, FOLLOW and predict sets.
///
/// The sets speak of real inputs: a token is in FIRST(A) only if a sentence of A starts with it, and in
/// FOLLOW(A) only if it comes after A in a sentence of a start rule. So useless productions add nothing, and
/// every fact here has a witness. Time: O(|G| log |G|), plus the size of the sets.
#pragma once

#include "gramprobe/analysis/sets/contexts.hpp"
#include "gramprobe/analysis/sets/terminal_set.hpp"
#include "gramprobe/analysis/sets/yields.hpp"

namespace gramprobe {

class Sets {
 public:
  /// Keeps a reference to `grammar`.
  explicit Sets(const Grammar& grammar);
  Sets(const Sets&) = delete;
  Sets& operator=(const Sets&) = delete;

  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] const ShortestYields& yields() const { return yields_; }

  /// From all start rules, with the shortest sentences.
  [[nodiscard]] const ShortestContexts& contexts() const { return contexts_; }

  [[nodiscard]] bool is_nullable(Symbol symbol) const { return yields_.is_nullable(symbol); }
  [[nodiscard]] const TerminalSet& first(Symbol symbol) const { return solution_[first_vertex(symbol)]; }
  [[nodiscard]] const TerminalSet& follow(Nonterminal symbol) const {
    return solution_[follow_vertex(symbol)];
  }

  /// Of the symbols after an item's position.
  [[nodiscard]] bool is_nullable_after(Item item) const { return yields_.after(item).tokens == 0; }
  [[nodiscard]] const TerminalSet& first_after(Item item) const { return solution_[item_vertex(item)]; }

  /// Whether the token is in FIRST of the item's rest, or that is nullable and the token in FOLLOW.
  [[nodiscard]] bool can_come_next(Item item, Terminal token) const {
    return first_after(item).contains(token) ||
           (is_nullable_after(item) && follow(grammar_.owner_of(item)).contains(token));
  }

  /// The lookaheads on which a top-down parser takes the production; none if it is useless.
  [[nodiscard]] const TerminalSet& predict(Production production) const {
    return solution_[predict_vertex(production)];
  }

 private:
  using Vertex = Digraph::Vertex;

  [[nodiscard]] Vertex first_vertex(Symbol symbol) const {
    return symbol.is_terminal() ? symbol.terminal().index() : first_base_ + symbol.nonterminal().index();
  }
  [[nodiscard]] Vertex follow_vertex(Nonterminal symbol) const { return follow_base_ + symbol.index(); }
  [[nodiscard]] Vertex item_vertex(Item item) const { return item_base_ + item.index(); }
  [[nodiscard]] Vertex predict_vertex(Production production) const {
    return predict_base_ + production.index();
  }

  void include_first(Production production, Digraph& inclusions) const;
  void include_follow(Production production, Digraph& inclusions) const;

  const Grammar& grammar_;
  ShortestYields yields_;
  ShortestContexts contexts_;
  Vertex first_base_;
  Vertex follow_base_;
  Vertex item_base_;
  Vertex predict_base_;
  InclusionSolution solution_;
};

}  // namespace gramprobe
