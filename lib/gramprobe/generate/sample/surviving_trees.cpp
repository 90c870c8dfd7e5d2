#include "gramprobe/generate/sample/surviving_trees.hpp"

namespace gramprobe {
namespace {

Weights refined_weights(const Refinement& refinement, const Weights& weights) {
  Weights refined;
  for (const Production origin : refinement.origins) {
    refined.add(weights.empty() ? 1 : weights[origin]);
  }
  return refined;
}

}  // namespace

SurvivingTrees::SurvivingTrees(const DeclaredPrecedence& precedence, const Lexicon& lexicon,
                               const Weights& weights, std::size_t most_slack)
    : refinement_(precedence.refinement()),
      usable_(precedence.refined_sets(), lexicon, refined_weights(refinement_, weights)),
      lengths_(usable_.sets(), most_slack) {
  for (const Nonterminal start : refinement_.grammar.starts()) {
    samplers_.emplace_back(lengths_, start, usable_.weights());
  }
}

bool SurvivingTrees::sample(std::size_t start, std::size_t length, Random& random, Sample& out) const {
  if (!samplers_[start].sample(length, random, out)) {
    return false;
  }
  out.derivation = refinement_.original(out.derivation);
  return true;
}

}  // namespace gramprobe
