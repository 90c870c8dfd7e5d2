#include "gramprobe/lr_conflicts/rejected_sentences.hpp"

#include <algorithm>
#include <set>

#include "gramprobe/ambiguity/lost_sentences.hpp"
#include "gramprobe/generate/shrink/by_cause.hpp"

namespace gramprobe {

std::vector<LostSentence> find_rejected_sentences(const Sets& sets, const LrTable& table,
                                                  const Effort& effort) {
  constexpr std::uint64_t kStepsPerAction = 200'000;  // Some hundreds of trees.
  constexpr std::uint64_t kMostSteps = 30'000'000;    // The first trees for each of 1,500 actions.
  const std::vector<ambiguity::DroppedAction> actions = ambiguity::dropped_actions(table);
  Budget budget = effort.bounded().budget(std::min(kMostSteps, kStepsPerAction * actions.size()));
  std::vector<LostSentence> sentences;
  std::set<std::pair<Nonterminal, Sentence>> seen;
  for (LostSentence& lost : ambiguity::losses_of(sets, table, actions, budget)) {
    if (seen.emplace(sets.grammar().lhs(lost.derivation.front()), lost.tokens).second) {
      sentences.push_back(std::move(lost));
    }
  }
  std::ranges::stable_sort(sentences, {}, kTokenCount);
  return sentences;
}

}  // namespace gramprobe
