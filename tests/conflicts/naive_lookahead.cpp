#include "conflicts/naive_lookahead.hpp"

#include <algorithm>
#include <vector>

namespace gramprobe::testing {

NaiveLookahead::NaiveLookahead(const Grammar& grammar, std::size_t k)
    : grammar_(grammar), k_(k), first_(grammar.nonterminals().size()) {
  const Strings only_empty{Sentence()};
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (const Production production : grammar.productions()) {
      for (const Sentence& tokens : predict(production, only_empty)) {
        has_changed = first_[grammar.lhs(production)].insert(tokens).second || has_changed;
      }
    }
  }
  std::vector<std::pair<Nonterminal, Strings>> pending;
  for (const Nonterminal start : grammar.starts()) {
    pending.emplace_back(start, only_empty);
  }
  while (!pending.empty()) {
    const auto [symbol, follow] = pending.back();
    pending.pop_back();
    if (first_[symbol].empty() || !contexts_.emplace(symbol, follow).second) {
      continue;
    }
    for (const Production production : grammar.alternatives(symbol)) {
      const bool is_productive = !predict(production, only_empty).empty();
      for (Item item = grammar.first_item(production); !grammar.is_complete(item); item = item.next()) {
        if (is_productive && grammar.symbol_at(item).is_nonterminal()) {
          pending.emplace_back(grammar.symbol_at(item).nonterminal(),
                               first(grammar.after(item.next()), follow));
        }
      }
    }
  }
}

NaiveLookahead::Strings NaiveLookahead::first(Symbols symbols, Strings then) const {
  for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
    Strings joined;
    for (const Sentence& head :
         symbol->is_terminal() ? Strings{Sentence{symbol->terminal()}} : first_[symbol->nonterminal()]) {
      for (const Sentence& tail : then) {
        Sentence both = head;
        both.insert(both.end(), tail.begin(), tail.end());
        both.resize(std::min(both.size(), k_));
        joined.insert(both);
      }
    }
    then = std::move(joined);
  }
  return then;
}

NaiveLookahead::Strings NaiveLookahead::predict(Production production, const Strings& follow) const {
  return first(grammar_.rhs(production), follow);
}

NaiveLookahead::Strings NaiveLookahead::follow(Nonterminal symbol) const {
  Strings all;
  for (const auto& [owner, strings] : contexts_) {
    if (owner == symbol) {
      all.insert(strings.begin(), strings.end());
    }
  }
  return all;
}

void NaiveLookahead::add_clashes(Nonterminal symbol, const Strings& follow, Cells& cells) const {
  Strings seen;
  for (const Production production : grammar_.alternatives(symbol)) {
    for (const Sentence& lookahead : predict(production, follow)) {
      if (!seen.insert(lookahead).second) {
        cells.emplace(symbol, lookahead.empty() ? kEndOfInput : lookahead.front());
      }
    }
  }
}

NaiveLookahead::Cells NaiveLookahead::unsettled() const {
  Cells cells;
  for (const auto& [symbol, follow] : contexts_) {
    add_clashes(symbol, follow, cells);
  }
  return cells;
}

NaiveLookahead::Cells NaiveLookahead::strongly_unsettled() const {
  Cells cells;
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    add_clashes(symbol, follow(symbol), cells);
  }
  return cells;
}

}  // namespace gramprobe::testing
