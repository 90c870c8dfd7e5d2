#include "gramprobe/analysis/sets/token_paths.hpp"

#include "gramprobe/base/min_queue.hpp"

namespace gramprobe {

TokenPaths::TokenPaths(const Sets& sets)
    : sets_(sets),
      grammar_(sets.grammar()),
      yields_(sets.yields()),
      prefixes_(grammar_, yields_, grammar_.starts(), ShortestContexts::Least::Prefix),
      terminal_uses_(grammar_.terminals().size()),
      open_ended_(grammar_.nonterminals().size()),
      facts_(grammar_.nonterminals().size()) {
  for (const Production production : grammar_.productions()) {
    if (!grammar_.rhs(production).empty() && grammar_.rhs(production).back().is_nonterminal()) {
      open_ended_[grammar_.lhs(production)].push_back(production);
    }
  }
  for (const Item item : grammar_.items()) {
    if (grammar_.symbol_at(item).is_terminal() && !grammar_.is_complete(item)) {
      terminal_uses_[grammar_.symbol_at(item).terminal()].push_back(item);
    }
  }
}

void TokenPaths::focus(Terminal token) {
  if (token_ == token) {
    return;
  }
  token_ = token;
  for (const Nonterminal symbol : touched_) {
    facts_[symbol] = {};
  }
  touched_.clear();
  find_contexts(find_openings());
}

std::span<const Item> TokenPaths::uses(Symbol symbol) const {
  return symbol.is_terminal() ? terminal_uses_[symbol.terminal()] : grammar_.uses(symbol.nonterminal());
}

TreeSize TokenPaths::opening_size(Symbol symbol) const {
  if (symbol.is_nonterminal()) {
    return facts_[symbol.nonterminal()].opening.size;
  }
  return symbol == *token_ ? yields_.of(symbol) : TreeSize::none();
}

TokenPaths::Opening TokenPaths::find_opening(Item item) const {
  Opening best;
  for (TreeSize skipped; skipped.tokens == 0 && !grammar_.is_complete(item); item = item.next()) {
    const TreeSize size = skipped + opening_size(grammar_.symbol_at(item)) + yields_.after(item.next());
    if (size < best.size) {
      best = {size, item};
    }
    skipped = skipped + yields_.of(grammar_.symbol_at(item));
  }
  return best;
}

/// Returns the symbols that can open with the token.
std::vector<Symbol> TokenPaths::find_openings() {
  std::vector<Symbol> openers;
  MinQueue<TreeSize, Symbol> queue;
  queue.push(opening_size(Symbol(*token_)), *token_);
  while (!queue.empty()) {
    const auto [size, symbol] = queue.pop();
    if (size != opening_size(symbol)) {
      continue;
    }
    openers.push_back(symbol);
    for (const Item use : uses(symbol)) {
      const Nonterminal lhs = grammar_.owner_of(use);
      const TreeSize whole = yields_.before(use) + size + yields_.after(use.next()) + kOneProduction;
      if (yields_.before(use).tokens == 0 && whole < facts_[lhs].opening.size) {
        facts_[lhs].opening = {whole, use};
        touched_.push_back(lhs);
        queue.push(whole, lhs);
      }
    }
  }
  return openers;
}

void TokenPaths::find_contexts(const std::vector<Symbol>& openers) {
  MinQueue<ContextSize, Nonterminal> queue;
  const auto offer = [&](Symbol symbol, ContextSize size, std::optional<Item> parent, bool is_source) {
    if (symbol.is_nonterminal() && yields_.of(symbol).exists() &&
        size < facts_[symbol.nonterminal()].followed) {
      Facts& facts = facts_[symbol.nonterminal()];
      facts = {facts.opening, size, parent, is_source};
      touched_.push_back(symbol.nonterminal());
      queue.push(size, symbol.nonterminal());
    }
  };
  // Offers every symbol before `end` that has only nullable ones between it and `end`.
  const auto offer_before = [&](Item end, ContextSize outer, TreeSize rest, bool is_source) {
    const Production production = grammar_.production_of(end);
    for (std::size_t position = grammar_.position_of(end); position-- > 0;) {
      const Item item = grammar_.item(production, position);
      if (grammar_.symbol_at(item).is_terminal()) {
        break;
      }
      offer(grammar_.symbol_at(item), prefixes_.descend(outer, item, rest), item, is_source);
      if (!sets_.is_nullable(grammar_.symbol_at(item))) {
        break;
      }
      rest = rest + yields_.of(grammar_.symbol_at(item));
    }
  };

  for (const Nonterminal start :
       *token_ == kEndOfInput ? grammar_.starts() : std::span<const Nonterminal>()) {
    offer(start, prefixes_.size(start), std::nullopt, false);
  }
  for (const Symbol opener : openers) {
    for (const Item use : uses(opener)) {
      const ContextSize outer = prefixes_.size(grammar_.owner_of(use));
      offer_before(use, outer, opening_size(opener) + yields_.after(use.next()), true);
    }
  }
  while (!queue.empty()) {
    const auto [size, symbol] = queue.pop();
    for (const Production production :
         size == facts_[symbol].followed ? open_ended_[symbol] : std::span<const Production>()) {
      offer_before(grammar_.item(production, grammar_.rhs(production).size()), size, {}, false);
    }
  }
}

Spine TokenPaths::opening_spine(Item item) const {
  Spine spine{find_opening(item).item};
  while (grammar_.symbol_at(spine.back()).is_nonterminal()) {
    spine.push_back(facts_[grammar_.symbol_at(spine.back()).nonterminal()].opening.item);
  }
  return spine;
}

void TokenPaths::append_opening(Item item, Derivation& out) const {
  const Spine spine = opening_spine(item);
  yields_.append_derivation(grammar_.after(item).first(spine.front().index() - item.index()), out);
  const Derivation opener = prefixes_.embed(Spine(spine.begin() + 1, spine.end()), {});
  out.insert(out.end(), opener.begin(), opener.end());
  yields_.append_derivation(grammar_.after(spine.front().next()), out);
}

void TokenPaths::append_opening(Nonterminal symbol, Derivation& out) const {
  Spine spine;
  for (Symbol at = symbol; at.is_nonterminal(); at = grammar_.symbol_at(spine.back())) {
    spine.push_back(facts_[at.nonterminal()].opening.item);
  }
  const Derivation opener = prefixes_.embed(spine, {});
  out.insert(out.end(), opener.begin(), opener.end());
}

FollowedContext TokenPaths::followed_context(Nonterminal symbol) const {
  Spine lower;
  bool found_source = false;
  while (!found_source && facts_[symbol].parent) {
    found_source = facts_[symbol].parent_is_source;
    lower.push_back(*facts_[symbol].parent);
    symbol = grammar_.owner_of(lower.back());
  }
  FollowedContext context;
  if (found_source) {
    context.spine = prefixes_.spine(symbol);
    context.source = context.spine.size();
  }
  context.spine.insert(context.spine.end(), lower.rbegin(), lower.rend());
  return context;
}

Derivation TokenPaths::embed(const FollowedContext& context, DerivationView inner) const {
  if (!context.source) {
    return prefixes_.embed(context.spine, inner);
  }
  const auto source = context.spine.begin() + static_cast<std::ptrdiff_t>(*context.source);
  Derivation middle{grammar_.production_of(*source)};
  yields_.append_derivation(grammar_.before(*source), middle);
  const Derivation lower = prefixes_.embed(Spine(source + 1, context.spine.end()), inner);
  middle.insert(middle.end(), lower.begin(), lower.end());
  append_opening(source->next(), middle);
  return prefixes_.embed(Spine(context.spine.begin(), source), middle);
}

}  // namespace gramprobe
