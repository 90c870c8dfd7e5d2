#include "support/naive_oracle.hpp"

#include <algorithm>

namespace gramprobe::testing {
namespace {

void add(CountedSentences& sentences, const Sentence& sentence, int trees) {
  int& count = sentences[sentence];
  count = std::min(2, count + trees);
}

CountedSentences concatenate(const CountedSentences& heads, const CountedSentences& tails,
                             std::size_t longest) {
  CountedSentences wholes;
  for (const auto& [head, head_trees] : heads) {
    for (const auto& [tail, tail_trees] : tails) {
      if (head.size() + tail.size() <= longest) {
        Sentence whole = head;
        whole.insert(whole.end(), tail.begin(), tail.end());
        add(wholes, whole, head_trees * tail_trees);
      }
    }
  }
  return wholes;
}

}  // namespace

// Round n counts the trees of height up to n. Counts are capped and lengths bounded, so the rounds end.
IdVector<Nonterminal, CountedSentences> naive_languages(const Grammar& grammar, std::size_t longest) {
  IdVector<Nonterminal, CountedSentences> known(grammar.nonterminals().size());
  while (true) {
    IdVector<Nonterminal, CountedSentences> next(known.size());
    for (const Production production : grammar.productions()) {
      CountedSentences sentences{{Sentence(), 1}};
      for (const Symbol symbol : grammar.rhs(production)) {
        sentences = symbol.is_terminal() ? concatenate(sentences, {{Sentence{symbol.terminal()}, 1}}, longest)
                                         : concatenate(sentences, known[symbol.nonterminal()], longest);
      }
      for (const auto& [sentence, trees] : sentences) {
        add(next[grammar.lhs(production)], sentence, trees);
      }
    }
    if (next == known) {
      return known;
    }
    known = std::move(next);
  }
}

CountedSentences naive_language(const Grammar& grammar, std::size_t longest) {
  return naive_languages(grammar, longest)[grammar.starts().front()];
}

}  // namespace gramprobe::testing
