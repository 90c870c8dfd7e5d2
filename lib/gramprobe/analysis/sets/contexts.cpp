#include "gramprobe/analysis/sets/contexts.hpp"

#include "gramprobe/base/min_queue.hpp"

namespace gramprobe {

ShortestContexts::ShortestContexts(const Grammar& grammar, const ShortestYields& yields,
                                   std::span<const Nonterminal> starts, Least least)
    : grammar_(grammar),
      yields_(yields),
      least_(least),
      sizes_(grammar.nonterminals().size()),
      parents_(grammar.nonterminals().size()) {
  MinQueue<ContextSize, Nonterminal> queue;
  const auto offer = [&](Symbol symbol, ContextSize size, std::optional<Item> parent) {
    if (symbol.is_nonterminal() && yields.of(symbol).exists() && size.whole.exists() &&
        size < sizes_[symbol.nonterminal()]) {
      sizes_[symbol.nonterminal()] = size;
      parents_[symbol.nonterminal()] = parent;
      queue.push(size, symbol.nonterminal());
    }
  };
  for (const Nonterminal start : starts) {
    offer(start, {.rank = 0, .whole = {}}, std::nullopt);
  }
  while (!queue.empty()) {
    const auto [size, symbol] = queue.pop();
    if (size != sizes_[symbol]) {
      continue;
    }
    for (const Production production : grammar.alternatives(symbol)) {
      for (Item item = grammar.first_item(production); !grammar.is_complete(item); item = item.next()) {
        offer(grammar.symbol_at(item), descend(size, item, yields.after(item.next())), item);
      }
    }
  }
}

ContextSize ShortestContexts::descend(ContextSize outer, Item item, TreeSize after) const {
  const TreeSize whole = outer.whole + yields_.before(item) + after + kOneProduction;
  if (!whole.exists()) {
    return {};
  }
  const TreeSize prefix = TreeSize{.tokens = outer.rank} + yields_.before(item);
  return {.rank = least_ == Least::Prefix ? prefix.tokens : whole.tokens, .whole = whole};
}

Spine ShortestContexts::spine(Nonterminal symbol) const {
  Spine items;
  while (const std::optional<Item> parent = parents_[symbol]) {
    items.push_back(*parent);
    symbol = grammar_.owner_of(*parent);
  }
  std::reverse(items.begin(), items.end());
  return items;
}

std::optional<Derivation> ShortestContexts::embed(DerivationView inner) const {
  const Nonterminal root = grammar_.lhs(inner.front());
  if (!size(root).whole.can_build()) {
    return std::nullopt;
  }
  return embed(spine(root), inner);
}

Derivation ShortestContexts::embed(const Spine& spine, DerivationView inner) const {
  Derivation whole;
  for (const Item item : spine) {
    whole.push_back(grammar_.production_of(item));
    yields_.append_derivation(grammar_.before(item), whole);
  }
  whole.insert(whole.end(), inner.begin(), inner.end());
  for (auto item = spine.rbegin(); item != spine.rend(); ++item) {
    yields_.append_derivation(grammar_.after(item->next()), whole);
  }
  return whole;
}

}  // namespace gramprobe
