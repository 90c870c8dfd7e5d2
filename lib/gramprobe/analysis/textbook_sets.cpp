#include "gramprobe/analysis/textbook_sets.hpp"

#include <algorithm>

namespace gramprobe {

TextbookSets::TextbookSets(const Sets& sets) : plain_(sets), marker_(sets.grammar().terminals().size()) {
  if (std::ranges::none_of(sets.grammar().parts().productions, &ProductionInfo::ends_input)) {
    return;
  }
  GrammarParts parts = sets.grammar().parts();
  parts.terminals.add({.name = "(end marker)"});
  for (ProductionInfo& production : parts.productions) {
    if (production.ends_input) {
      production.rhs.emplace_back(marker_);
      production.symbol_spans.clear();
    }
  }
  marked_ = std::make_unique<const Grammar>(std::move(parts));
  marked_sets_ = std::make_unique<const Sets>(*marked_);
}

std::vector<Terminal> TextbookSets::first(Nonterminal symbol) const {
  std::vector<Terminal> tokens(sets().first(symbol).begin(), sets().first(symbol).end());
  if (!tokens.empty() && tokens.back() == marker_) {
    tokens.pop_back();
    tokens.insert(tokens.begin(), kEndOfInput);
  }
  return tokens;
}

}  // namespace gramprobe
