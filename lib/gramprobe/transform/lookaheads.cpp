#include "gramprobe/transform/lookaheads.hpp"

#include <algorithm>

#include "gramprobe/analysis/sets/recursion.hpp"

namespace gramprobe {

Lookaheads::Lookaheads(const Workbench& bench)
    : grammar_(bench.flattened()), sets_(grammar_), is_left_recursive_(grammar_.nonterminals().size()) {
  solve();
  for (const Recursion& recursion : find_left_recursion(sets_)) {
    for (const Nonterminal member : recursion.members) {
      is_left_recursive_[member] = true;
    }
  }
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    const auto goes_round = [&](const Form& form) { return form.empty() || form.back() == symbol; };
    is_loop_.add(sets_.is_nullable(symbol) && !bench.rules[symbol].is_opaque &&
                 std::ranges::all_of(bench.rules[symbol].forms, goes_round));
  }
}

Digraph::Vertex Lookaheads::first_vertex(Symbol symbol) const {
  return symbol.is_terminal()
             ? symbol.terminal().index()
             : static_cast<Digraph::Vertex>(grammar_.terminals().size()) + symbol.nonterminal().index();
}

Digraph::Vertex Lookaheads::tail_vertex(Nonterminal symbol) const {
  return first_vertex(symbol) + static_cast<Digraph::Vertex>(grammar_.nonterminals().size());
}

void Lookaheads::solve() {
  Digraph corners{.size = grammar_.nonterminals().size()};
  Digraph inclusions{.size = grammar_.terminals().size() + 2 * corners.size};
  for (const Item item : grammar_.items()) {
    const Production production = grammar_.production_of(item);
    const Nonterminal lhs = grammar_.lhs(production);
    const Symbol symbol = grammar_.symbol_at(item);
    if (grammar_.is_complete(item) || !sets_.contexts().is_useful(production)) {
      continue;
    }
    if (sets_.yields().before(item).tokens == 0) {
      inclusions.edges.emplace_back(first_vertex(lhs), first_vertex(symbol));
      if (symbol.is_nonterminal()) {
        corners.edges.emplace_back(lhs.index(), symbol.nonterminal().index());
      }
    }
    if (symbol.is_nonterminal() && sets_.is_nullable_after(item.next())) {
      inclusions.edges.emplace_back(tail_vertex(lhs), tail_vertex(symbol.nonterminal()));
    }
  }
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    if (sets_.is_nullable(symbol)) {
      inclusions.edges.emplace_back(tail_vertex(symbol), first_vertex(symbol));
    }
  }
  solution_ = InclusionSolution(inclusions, grammar_.terminals().size());
  heights_ = strong_components(corners);
}

bool Lookaheads::is_nullable(Symbols symbols) const {
  return std::ranges::all_of(symbols, [&](Symbol symbol) { return sets_.is_nullable(symbol); });
}

Symbols Lookaheads::openers(Symbols symbols) const {
  const auto solid = std::ranges::find_if(symbols, [&](Symbol symbol) { return !sets_.is_nullable(symbol); });
  return {symbols.begin(), solid == symbols.end() ? solid : solid + 1};
}

std::optional<Terminal> Lookaheads::overlap(Symbol symbol, Symbols rest, Budget& budget) const {
  if (symbol.is_terminal() || solution_[tail_vertex(symbol.nonterminal())].empty()) {
    return std::nullopt;
  }
  const TerminalSet& tail = solution_[tail_vertex(symbol.nonterminal())];
  for (const Symbol opener : rest) {
    const TerminalSet& first = sets_.first(opener);
    const TerminalSet& fewer = first.size() < tail.size() ? first : tail;
    const TerminalSet& more = first.size() < tail.size() ? tail : first;
    budget.spend(1 + fewer.size() / 4);
    if (const auto shared = std::ranges::find_if(fewer, [&](Terminal token) { return more.contains(token); });
        shared != fewer.end()) {
      return *shared;
    }
    if (!sets_.is_nullable(opener) || budget.exhausted()) {
      break;
    }
  }
  return std::nullopt;
}

std::size_t Lookaheads::left_recursive_count() const {
  return static_cast<std::size_t>(std::count(is_left_recursive_.begin(), is_left_recursive_.end(), true));
}

std::vector<Nonterminal> Lookaheads::at_fault() const {
  std::vector<Nonterminal> found;
  IdVector<Terminal, std::optional<Nonterminal>> predicted_in(grammar_.terminals().size());
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    bool has_fault = is_left_recursive_[symbol];
    for (const Production production : grammar_.alternatives(symbol)) {
      has_fault = has_fault || std::ranges::any_of(sets_.predict(production), [&](Terminal token) {
                    return std::exchange(predicted_in[token], symbol) == symbol;
                  });
    }
    if (has_fault) {
      found.push_back(symbol);
    }
  }
  return found;
}

}  // namespace gramprobe
