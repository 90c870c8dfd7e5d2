#include "gramprobe/analysis/sets/yields.hpp"

#include "gramprobe/base/min_queue.hpp"

namespace gramprobe {

ShortestYields::ShortestYields(const Grammar& grammar, ErrorToken error_token)
    : grammar_(grammar),
      sizes_(grammar.symbol_bound(), TreeSize::none()),
      best_(grammar.nonterminals().size()),
      before_(grammar.items().size()),
      after_(grammar.items().size()) {
  for (const Terminal terminal : grammar.terminals()) {
    if (grammar.info(terminal).kind != TerminalInfo::Kind::Error || error_token == ErrorToken::IsAToken) {
      sizes_[Symbol(terminal).index()] = kOneToken;
    }
  }
  settle_nonterminals();
  measure_items();
}

void ShortestYields::settle_nonterminals() {
  MinQueue<TreeSize, Production> ready;
  const auto offer = [&](Production production) {
    TreeSize size = kOneProduction;
    for (const Symbol symbol : grammar_.rhs(production)) {
      size = size + of(symbol);
    }
    if (size.exists()) {
      ready.push(size, production);
    }
  };
  IdVector<Production, std::ptrdiff_t> unsettled;
  for (const Production production : grammar_.productions()) {
    unsettled.add(std::ranges::count_if(grammar_.rhs(production), &Symbol::is_nonterminal));
    if (unsettled[production] == 0) {
      offer(production);
    }
  }
  while (!ready.empty()) {
    const auto [size, production] = ready.pop();
    const Nonterminal lhs = grammar_.lhs(production);
    if (of(lhs).exists()) {
      continue;
    }
    sizes_[Symbol(lhs).index()] = size;
    best_[lhs] = production;
    for (const Item use : grammar_.uses(lhs)) {
      if (--unsettled[grammar_.production_of(use)] == 0) {
        offer(grammar_.production_of(use));
      }
    }
  }
}

void ShortestYields::measure_items() {
  for (const Production production : grammar_.productions()) {
    const Symbols rhs = grammar_.rhs(production);
    for (std::size_t count = 0; count < rhs.size(); ++count) {
      const Item forward = grammar_.item(production, count);
      before_[forward.next()] = before_[forward] + of(grammar_.symbol_at(forward));
      const Item backward = grammar_.item(production, rhs.size() - 1 - count);
      after_[backward] = of(grammar_.symbol_at(backward)) + after_[backward.next()];
    }
  }
}

void ShortestYields::append_derivation(Symbol symbol, Derivation& out) const {
  append_derivation(Symbols(&symbol, 1), out);
}

void ShortestYields::append_derivation(Symbols symbols, Derivation& out) const {
  if (std::ranges::all_of(symbols, &Symbol::is_terminal)) {
    return;
  }
  std::vector<Symbol> pending(symbols.rbegin(), symbols.rend());
  while (!pending.empty()) {
    const Symbol symbol = pending.back();
    pending.pop_back();
    if (symbol.is_nonterminal()) {
      out.push_back(best_[symbol.nonterminal()]);
      const Symbols rhs = grammar_.rhs(out.back());
      pending.insert(pending.end(), rhs.rbegin(), rhs.rend());
    }
  }
}

}  // namespace gramprobe
