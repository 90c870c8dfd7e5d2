#include "gramprobe/generate/mutate/seed_mutator.hpp"

namespace gramprobe {
namespace {

/// A production that no seed takes counts as taken so often: seldom chosen, but never out of reach.
constexpr double kUsesOfTheUnused = 0.25;

/// A longer seed is mutated that much less often, so that a run takes no longer for it. Its phrases still
/// come in other inputs.
constexpr std::size_t kLongSeed = 2000;
constexpr std::size_t kLongPhrase = 200;  ///< Of one that is grafted in, beyond the one that it replaces.

constexpr std::size_t kMostChanges = 4;   ///< Few, so that most of a seed's meaning is left.
constexpr std::size_t kRegrowSlack = 16;  ///< Room for a statement or a small expression.
constexpr std::size_t kNewLexemeOdds = 4;
constexpr std::size_t kInvertedOdds = 3;  ///< Of the new sentences.

}  // namespace

SeedMutator::SeedMutator(const Generator& generator, const SamplerOptions& sampling)
    : drafter_(generator), seeds_(drafter_, generator.options().seeds) {
  const Grammar& grammar = drafter_.grammar();
  SamplerOptions learned = sampling;
  if (learned.weights.empty()) {
    learned.weights = Weights(grammar.productions().size(), 1);
  }
  SamplerOptions inverted = learned;
  for (const Production production : useful_productions(generator.sets())) {
    const double uses = std::max(static_cast<double>(seeds_.uses(production)), kUsesOfTheUnused);
    learned.weights[production] *= uses;
    inverted.weights[production] /= uses;
    if (seeds_.uses(production) == 0) {
      unused_.push_back(production);
    }
  }
  for (const Nonterminal start : grammar.starts()) {
    learned_.emplace_back(generator.sets(), start, learned);
    inverted_.emplace_back(generator.sets(), start, inverted);
  }
}

bool SeedMutator::make(std::optional<LengthRange> range, Random& random, TestInput& out) const {
  const Draft* const seed = random.one_in(2) ? choose_seed(random) : nullptr;
  const bool is_inverted = seed == nullptr && random.one_in(kInvertedOdds);
  std::optional<Draft> draft = seed != nullptr ? *seed : sample(is_inverted, range, random);
  if (!draft) {
    return false;
  }
  DraftEdit edit(drafter_, std::move(*draft));
  const std::size_t fewest = seed != nullptr ? 1 : 0;
  for (std::size_t left = is_inverted ? 0 : random.between(fewest, kMostChanges); left > 0; --left) {
    mutate(edit, random);
  }
  return edit.write(random, out);
}

const Draft* SeedMutator::choose_seed(Random& random) const {
  if (seeds_.trees().empty()) {
    return nullptr;
  }
  const Draft& seed = random.pick(seeds_.trees()).draft;
  return random.below(seed.tokens.size()) < kLongSeed ? &seed : nullptr;
}

std::optional<Draft> SeedMutator::sample(bool is_inverted, std::optional<LengthRange> range,
                                         Random& random) const {
  const Sampler& sampler = random.pick(is_inverted ? inverted_ : learned_);
  if (sampler.lengths().empty()) {
    return std::nullopt;
  }
  const std::size_t length =
      range ? random.between(range->least, range->most) : sampler.random_length(random);
  Sample sample;
  if (is_inverted && !unused_.empty()
          ? !sampler.sample_through({}, random.pick(unused_), length, random, sample)
          : !sampler.sample_of_length(length, random, sample)) {
    return std::nullopt;
  }
  Draft draft = draft_of(sample);
  reuse_lexemes(draft, random);
  return draft;
}

/// Crosses, regrows or respells. Most nodes are at the leaves, so half the time one nearer the root is taken.
void SeedMutator::mutate(DraftEdit& edit, Random& random) const {
  std::size_t node = random.below(edit.extents().size());
  while (random.one_in(2)) {
    node = edit.parent(node);
  }
  const std::size_t token = edit.extents()[node].first_token;
  if (edit.has_lexemes() && edit.length(node) == 1 && random.one_in(2)) {
    const Terminal terminal = edit.draft().tokens[token].terminal;
    edit.set_lexeme(token, std::string(random.one_in(2) ? "" : seeds_.random_lexeme(terminal, random)));
    return;
  }
  std::optional<Draft> phrase =
      random.one_in(3) ? std::nullopt
                       : seeds_.random_phrase(edit.symbol(node), edit.length(node) + kLongPhrase, random);
  const Expander& expander = (random.one_in(kInvertedOdds) ? inverted_ : learned_).front().expander();
  if (phrase) {
    edit.put(node, std::move(*phrase));
  } else if (Draft* const grown = edit.regrow(node, expander, random.below(kRegrowSlack), random)) {
    reuse_lexemes(*grown, random);
  }
}

void SeedMutator::reuse_lexemes(Draft& draft, Random& random) const {
  for (WrittenToken& token : draft.tokens) {
    if (token.terminal != kEndOfInput && !random.one_in(kNewLexemeOdds)) {
      token.lexeme = seeds_.random_lexeme(token.terminal, random);
    }
  }
}

}  // namespace gramprobe
