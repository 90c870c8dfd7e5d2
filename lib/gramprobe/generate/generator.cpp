#include "gramprobe/generate/generator.hpp"

#include <array>

#include "gramprobe/generate/mutate/meet_constraints.hpp"
#include "gramprobe/generate/mutate/seed_mutator.hpp"
#include "gramprobe/generate/mutate/spelled_words.hpp"

namespace gramprobe {
namespace {

/// A near miss is made from a sentence whose length is this close to one that was asked for.
constexpr std::size_t kEditReach = 2;

/// Tries are paid for in tokens, so that giving up takes about as long at any length.
constexpr std::uint64_t kTokensToTry = 2'000'000;
constexpr std::uint64_t kCostOfATry = 200;
constexpr std::uint64_t kMendingRoundsCost = 100;  ///< Times as much as a try: each round parses and spells.

/// In an ambiguous grammar, judging a near miss costs far more than its tokens.
constexpr std::uint64_t kParseStepsToTry = 3 * Oracle::kUsualSteps;
constexpr std::size_t kEditsOfASentence = 8;  ///< An edit is cheaper than a new sentence.
constexpr std::size_t kLongSentence = 2000;   ///< Past this, a second edit is made near the start,
constexpr std::size_t kEarlyTokens = 200;     ///< among so many tokens.

/// After this many sentences that `%nonassoc` forbids, its operators are made rarer.
constexpr std::size_t kTriesForEachCaution = 8;
constexpr std::array kCautiousWeights{0.05, 1e-3, 1e-9};

/// So many sentences are drawn in search of one whose label no code of JavaCC's parser can make wrong. That
/// finds one nearly always if a fortieth of them are such; then a sentence may rest on the stated
/// assumptions.
constexpr std::size_t kTriesForCertainty = 200;

constexpr std::size_t kSeededTries = 16;     ///< Then the seeds are no help, as when all are too long.
constexpr std::size_t kVariedWordsOdds = 3;  ///< Varying costs more than sampling, so it is not done always.

bool is_within(std::optional<LengthRange> range, const TestInput& input) {
  return !range || range->contains(input.sample.tokens.size());
}

LengthRange widened(LengthRange range) {
  return {range.least - std::min(range.least, kEditReach), std::min(range.most, kLengthLimit) + kEditReach};
}

bool is_nonassociative(const ProductionInfo& production) {
  return production.precedence && production.precedence->associativity == Associativity::Forbidden;
}

bool edit_text(const Drafter& drafter, std::string_view before, Random& random, TestInput& out) {
  Draft draft{.tokens = drafter.scan(before).value(), .flaw = Draft::Flaw{out.edit->begin, out.edit->end}};
  for (const Terminal token : out.edit->inserted) {
    draft.flaw->inserted.push_back({token});
  }
  const std::optional<std::string> text = drafter.spell_randomly(draft.written(), random);
  out.text = text.value_or("");
  return text.has_value();
}

}  // namespace

Generator::Generator(const Oracle& oracle, GeneratorOptions options)
    : oracle_(oracle),
      options_(std::move(options)),
      usable_(oracle.sets(), oracle.lexicon(), options_.weights),
      near_misses_(sets()) {
  const Weights& weights = usable_.weights();
  std::size_t most_slack = 0;
  const SamplerOptions sampling{options_.lengths ? std::optional(widened(*options_.lengths)) : std::nullopt,
                                weights,
                                oracle.grammar().is_character_level() ? Favour::Structure : Favour::Nothing};
  for (const Nonterminal start : oracle.grammar().starts()) {
    const LengthSets& lengths = samplers_.emplace_back(sets(), start, sampling).expander().lengths();
    most_slack = std::max(most_slack, lengths.most_slack());
    if (options_.is_uniform) {
      uniform_samplers_.emplace_back(lengths, start, weights);
    }
  }
  if (!options_.seeds.empty()) {
    seed_mutator_ = std::make_unique<SeedMutator>(*this, sampling);
  }
  const auto& productions = oracle.grammar().parts().productions;
  if (std::ranges::none_of(productions, is_nonassociative)) {
    return;
  }
  if (options_.is_uniform) {
    count_surviving_trees(most_slack);
    return;
  }
  for (const double caution : kCautiousWeights) {
    Weights cautious = weights.empty() ? Weights(productions.size(), 1) : weights;
    for (const Production production : productions.ids()) {
      cautious[production] *= is_nonassociative(productions[production]) ? caution : 1;
    }
    cautious_expanders_.emplace_back(sets(), most_slack, std::move(cautious));
  }
}

Generator::~Generator() = default;

bool Generator::can_use(DerivationView derivation) const {
  return std::ranges::all_of(derivation, [&](Production each) { return sets().yields().of(each).exists(); });
}

Diagnostics Generator::seed_remarks() const {
  return seed_mutator_ ? seed_mutator_->seeds().remarks() : Diagnostics();
}

void Generator::count_surviving_trees(std::size_t most_slack) {
  try {
    surviving_trees_.emplace(oracle_.precedence(), oracle_.lexicon(), options_.weights, most_slack);
  } catch (const LimitError&) {
    // The grammar as written is smaller, and drawing from it again and again may still succeed.
  }
}

std::span<const std::uint32_t> Generator::lengths_of(std::size_t start,
                                                     std::optional<LengthRange> range) const {
  const std::vector<std::uint32_t>& all = samplers_[start].lengths();
  if (!range) {
    return all;
  }
  return {std::ranges::lower_bound(all, range->least), std::ranges::upper_bound(all, range->most)};
}

bool Generator::has_sentence(std::optional<LengthRange> range) const {
  for (std::size_t start = 0; start < samplers_.size(); ++start) {
    if (!lengths_of(start, range).empty()) {
      return true;
    }
  }
  return false;
}

std::optional<Nonterminal> Generator::draw(std::optional<LengthRange> range, std::size_t failures,
                                           Random& random, Sample& out) const {
  std::size_t index = random.below(samplers_.size());
  for (std::size_t left = samplers_.size(); lengths_of(index, range).empty();
       index = (index + 1) % samplers_.size()) {
    if (--left == 0) {
      return std::nullopt;
    }
  }
  const Sampler& sampler = samplers_[index];
  const Nonterminal start = oracle_.grammar().starts()[index];
  const auto length = [&] {
    return range ? random.pick(lengths_of(index, range)) : sampler.random_length(random);
  };
  const std::size_t caution = std::min(failures / kTriesForEachCaution, cautious_expanders_.size());
  bool is_drawn = false;
  if (options_.is_uniform) {
    // At a length where no tree survives, the plain sampler gives one that fails its check like any other.
    const std::size_t tokens = length();
    is_drawn = (surviving_trees_ && surviving_trees_->sample(index, tokens, random, out)) ||
               uniform_samplers_[index].sample(tokens, random, out);
  } else if (caution > 0) {
    out.clear();
    const std::size_t slack = length() - sets().yields().of(start).tokens;
    is_drawn = cautious_expanders_[caution - 1].append(start, slack, random_lean(random), random, out);
  } else {
    is_drawn = range ? sampler.sample_of_length(length(), random, out) : sampler.sample(random, out);
  }
  return is_drawn ? std::optional(start) : std::nullopt;
}

bool Generator::valid_from_seeds(std::optional<LengthRange> range, Budget& budget, Random& random,
                                 TestInput& out) const {
  for (std::size_t tries = 0; tries < kSeededTries && !budget.exhausted(); ++tries) {
    const bool is_made = seed_mutator_->make(range, random, out);
    budget.spend(kCostOfATry + out.sample.tokens.size());
    if (is_made && meet_constraints(*this, MayChange::Tree, random, out) && is_within(range, out)) {
      return true;
    }
  }
  return false;
}

bool Generator::valid_within(std::optional<LengthRange> range, Budget& budget, Random& random,
                             TestInput& out) const {
  if (seed_mutator_ && valid_from_seeds(range, budget, random, out)) {
    return true;
  }
  const bool varies_words = oracle_.grammar().is_character_level() && !options_.is_uniform && !range;
  constexpr std::size_t kLeastTries = (kCautiousWeights.size() + 1) * kTriesForEachCaution;
  for (std::size_t failures = 0; !budget.exhausted() || failures < kLeastTries; ++failures) {
    const std::optional<Nonterminal> start = draw(range, failures, random, out.sample);
    if (!start) {
      return false;
    }
    const std::uint64_t cost = kCostOfATry + out.sample.tokens.size();
    budget.spend(cost);
    if (oracle_.language().syntax().descent && failures < kTriesForCertainty &&
        !oracle_.surely_admits(*start, out.sample.tokens)) {
      continue;
    }
    if (!spell_valid(*start, random, out) || !is_within(range, out)) {
      budget.spend(oracle_.constraints().empty() ? 0 : kMendingRoundsCost * cost);
      continue;
    }
    if (!varies_words || !random.one_in(kVariedWordsOdds)) {
      return true;
    }
    vary_spelled_words(*this, random, out);
    if (meet_constraints(*this, MayChange::Tree, random, out)) {
      return true;
    }
  }
  return false;
}

bool Generator::valid(Random& random, TestInput& out, std::optional<LengthRange> range) const {
  Budget budget(kTokensToTry);
  return valid_within(range ? range : options_.lengths, budget, random, out);
}

bool Generator::invalid(Random& random, TestInput& out, std::optional<LengthRange> range) const {
  range = range ? range : options_.lengths;
  Budget budget(kTokensToTry);
  Budget parsing(kParseStepsToTry);
  while (!budget.exhausted() && !parsing.exhausted() &&
         valid_within(range ? std::optional(widened(*range)) : range, budget, random, out)) {
    const std::string before = seed_mutator_ || !oracle_.constraints().empty() ? out.text : "";
    for (std::size_t tries = 0; tries < kEditsOfASentence; ++tries) {
      // In an ambiguous grammar the parser may give up before it gets far, so later tries edit near the
      // start.
      const Tokens tokens = out.sample.tokens;
      const bool is_costly =
          tokens.size() > (parsing.spent() < Oracle::kUsualSteps ? kLongSentence : kEarlyTokens);
      out.edit = tries > 0 && is_costly ? near_misses_.random_edit(tokens.first(kEarlyTokens), random)
                                        : near_misses_.random_edit(tokens, random, out.sample.derivation);
      if (!out.edit) {
        return false;
      }
      budget.spend(out.sample.tokens.size() / kEditsOfASentence);
      if (spell_edit(range, before, parsing, random, out)) {
        return true;
      }
    }
  }
  return false;
}

bool Generator::spell_valid(Nonterminal start, Random& random, TestInput& out) const {
  out.edit.reset();
  return oracle_.admits(start, out.sample.tokens) &&
         oracle_.lexicon().spell_randomly(out.sample.tokens, random_spacing(random), random, out.text) &&
         meet_constraints(*this, MayChange::Tree, random, out);
}

/// A parser that stops at a wrong name never meets the edit, so the names are put right where that can be.
bool Generator::spell_invalid(std::optional<LengthRange> range, Budget& tally, Random& random,
                              TestInput& out) const {
  TestInput before;
  if (!oracle_.constraints().empty() &&
      oracle_.lexicon().spell_randomly(out.sample.tokens, random_spacing(random), random, before.text)) {
    std::ignore = meet_constraints(*this, MayChange::Lexemes, random, before);
  }
  return spell_edit(range, before.text, tally, random, out);
}

/// Unless it is empty, `before` is a text of the sample, which is kept outside the edit.
bool Generator::spell_edit(std::optional<LengthRange> range, std::string_view before, Budget& tally,
                           Random& random, TestInput& out) const {
  const Sentence tokens = out.tokens();
  if (range && !range->contains(tokens.size())) {
    return false;
  }
  const bool is_spelled =
      before.empty() ? oracle_.lexicon().spell_randomly(tokens, random_spacing(random), random, out.text)
                     : edit_text(Drafter(*this), before, random, out);
  return is_spelled && oracle_.judge_text(out.text, Oracle::kUsualSteps, &tally) == Validity::Invalid;
}

std::vector<Spacing> safe_spacings(const Language& language) {
  const LexicalSyntax& lexical = language.syntax().lexical;
  if (lexical.rules.empty()) {
    return {Spacing::Readable};
  }
  if (lexical.skips_white_space) {
    return {Spacing::Readable, Spacing::Tight};
  }
  return {Spacing::Readable, Spacing::Tight, Spacing::Varied};
}

}  // namespace gramprobe
