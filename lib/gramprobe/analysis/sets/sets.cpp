#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

Sets::Sets(const Grammar& grammar)
    : grammar_(grammar),
      yields_(grammar),
      contexts_(grammar, yields_, grammar.starts()),
      first_base_(static_cast<Vertex>(grammar.terminals().size())),
      follow_base_(static_cast<Vertex>(first_base_ + grammar.nonterminals().size())),
      item_base_(static_cast<Vertex>(follow_base_ + grammar.nonterminals().size())),
      predict_base_(static_cast<Vertex>(item_base_ + grammar.items().size())) {
  Digraph inclusions{.size = predict_base_ + grammar.productions().size()};
  for (const Nonterminal start : grammar.starts()) {
    inclusions.edges.emplace_back(follow_vertex(start), first_vertex(kEndOfInput));
  }
  for (const Production production : grammar.productions()) {
    if (yields_.of(production).exists()) {
      include_first(production, inclusions);
    }
    if (contexts_.is_useful(production)) {
      include_follow(production, inclusions);
    }
  }
  solution_ = InclusionSolution(inclusions, grammar.terminals().size());
}

// Each item has a set of its own, so a run of nullable symbols costs one edge each, not one a pair.
void Sets::include_first(Production production, Digraph& inclusions) const {
  Item item = grammar_.first_item(production);
  inclusions.edges.emplace_back(first_vertex(grammar_.lhs(production)), item_vertex(item));
  for (const Symbol symbol : grammar_.rhs(production)) {
    inclusions.edges.emplace_back(item_vertex(item), first_vertex(symbol));
    if (is_nullable(symbol)) {
      inclusions.edges.emplace_back(item_vertex(item), item_vertex(item.next()));
    }
    item = item.next();
  }
}

void Sets::include_follow(Production production, Digraph& inclusions) const {
  const auto include_next_token = [&](Vertex set, Item item) {
    inclusions.edges.emplace_back(set, item_vertex(item));
    if (is_nullable_after(item)) {
      inclusions.edges.emplace_back(set, follow_vertex(grammar_.lhs(production)));
    }
  };
  Item item = grammar_.first_item(production);
  include_next_token(predict_vertex(production), item);
  for (const Symbol symbol : grammar_.rhs(production)) {
    item = item.next();
    if (symbol.is_nonterminal()) {
      include_next_token(follow_vertex(symbol.nonterminal()), item);
    }
  }
}

}  // namespace gramprobe
