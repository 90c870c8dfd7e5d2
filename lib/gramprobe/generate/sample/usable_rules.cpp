#include "gramprobe/generate/sample/usable_rules.hpp"

#include <algorithm>

namespace gramprobe {

std::vector<Production> useful_productions(const Sets& sets) {
  std::vector<Production> useful;
  for (const Production production : sets.grammar().productions()) {
    if (sets.contexts().is_useful(production)) {
      useful.push_back(production);
    }
  }
  return useful;
}

Sentence input_tokens(const Sets& sets) {
  Sentence tokens;
  for (const Terminal terminal : sets.grammar().terminals()) {
    if (terminal != kEndOfInput && sets.yields().of(terminal).exists()) {
      tokens.push_back(terminal);
    }
  }
  return tokens;
}

UsableRules::UsableRules(const Sets& sets, const Lexicon& lexicon, const Weights& weights)
    : given_sets_(sets), weights_(weights) {
  std::ranges::replace(weights_, 0.0, 1.0);
  if (std::ranges::all_of(weights_, [](double weight) { return weight == 1; })) {
    weights_ = {};
  }
  Sentence unspellable = input_tokens(sets);
  std::erase_if(unspellable, [&](Terminal token) { return lexicon.can_spell(token); });
  if (unspellable.empty() && std::ranges::count(weights, 0.0) == 0) {
    return;
  }
  // A token of kind `Error` has no yield, so every analysis steps round it.
  GrammarParts parts = sets.grammar().parts();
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
