#include "gramprobe/generate/sample/usable_rules.hpp"

#include <algorithm>

namespace gramprobe {

UsableRules::UsableRules(const Sets& sets, const Lexicon& lexicon, const Weights& weights)
    : given_sets_(sets), weights_(weights) {
  std::ranges::replace(weights_, 0.0, 1.0);
  if (std::ranges::all_of(weights_, [](double weight) { return weight == 1; })) {
    weights_ = {};
  }
  const Grammar& grammar = sets.grammar();
  std::vector<Terminal> unspellable;
  for (const Terminal terminal : grammar.terminals()) {
    if (terminal != kEndOfInput && sets.yields().of(terminal).exists() && !lexicon.can_spell(terminal)) {
      unspellable.push_back(terminal);
    }
  }
  if (unspellable.empty() && std::ranges::count(weights, 0.0) == 0) {
    return;
  }
  // A token of kind `Error` has no yield, so every analysis steps round it.
  GrammarParts parts = grammar.parts();
  for (const Terminal terminal : unspellable) {
    parts.terminals[terminal].kind = TerminalInfo::Kind::Error;
  }
  const Terminal never = parts.terminals.add({.kind = TerminalInfo::Kind::Error, .name = "#never"});
  for (const Production production : weights.ids()) {
    if (weights[production] == 0) {
      parts.productions[production].rhs = {never};
      parts.productions[production].symbol_spans.clear();
    }
  }
  own_sets_.emplace(own_grammar_.emplace(std::move(parts)));
}

}  // namespace gramprobe
