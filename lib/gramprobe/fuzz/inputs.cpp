#include "gramprobe/fuzz/inputs.hpp"

#include "gramprobe/generate/mutate/meet_constraints.hpp"
#include "gramprobe/generate/mutate/pump.hpp"
#include "gramprobe/generate/shrink/shrink.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {

FuzzInputs::FuzzInputs(const Generator& generator, InputMix mix, std::uint64_t seed)
    : generator_(generator),
      mix_(mix),
      seed_(seed),
      awkward_(generator.oracle().language()),
      mutants_(generator),
      character_mutants_(generator),
      simplest_(find_simplest()) {
  Random random(0);
  TestInput input;
  has_invalid_ = generator.invalid(random, input);
}

TestInput FuzzInputs::find_simplest() const {
  const Sets& sets = generator_.sets();
  const Nonterminal start = sets.grammar().starts().front();
  Random random(0);
  TestInput input;
  if (sets.yields().of(start).can_build()) {
    sets.yields().append_derivation(start, input.sample.derivation);
    input.sample.tokens = yield_of(sets.grammar(), input.sample.derivation);
    const std::optional<std::string> text = generator_.oracle().lexicon().spell(input.sample.tokens);
    input.text = text.value_or("");
    if (text && generator_.oracle().admits(start, input.sample.tokens) &&
        meet_constraints(generator_, MayChange::Tree, random, input)) {
      return input;
    }
  }
  if (!generator_.valid(random, input)) {
    throw InputError(Code::NoSentence, {},
                     "no sentence that was tried could be built and written as valid text");
  }
  return input;
}

TestInput FuzzInputs::at(std::uint64_t index) const {
  Random random(seed_, index);
  TestInput input;
  constexpr std::size_t kUsualNodes = 128;  // Growing to this would allocate eight times.
  input.sample.derivation.reserve(kUsualNodes);
  input.sample.tokens.reserve(kUsualNodes);
  // Each eight are turned at random, so that every shard gets all kinds.
  const std::uint64_t slot = (index + mix_bits(index / 8)) % 8;
  const bool wants_invalid = has_invalid_ && slot < 5;
  if (wants_invalid && slot < 3 && mutants_.make((index / 8 * 3) + slot, random, input)) {
    return input;
  }
  if (slot == 3 && character_mutants_.make(index / 8, random, input)) {
    return input;
  }
  if (wants_invalid && !(mix_.misspells && random.one_in(2)) && generator_.invalid(random, input)) {
    return input;
  }
  if (!generator_.valid(random, input)) {
    return simplest_;
  }
  if (wants_invalid && mix_.misspells && misspell(random, input)) {
    return input;
  }
  if (random.one_in(6)) {
    pump(random, input);
  } else if (random.one_in(3)) {
    respell_awkwardly(random, input);
  }
  return input;
}

void FuzzInputs::pump(Random& random, TestInput& input) const {
  const Grammar& grammar = generator_.oracle().grammar();
  const std::size_t rounds = random.one_in(2) ? mix_.depth : random.between(0, mix_.depth);
  std::optional<Sample> sample = pumped(grammar, input.sample, rounds, random);
  if (!sample) {
    return;
  }
  TestInput deep{.sample = std::move(*sample)};
  const std::optional<LengthRange>& range = generator_.options().lengths;
  const auto is_in_range = [&] { return !range || range->contains(deep.sample.tokens.size()); };
  if (is_in_range() && generator_.spell_valid(grammar.lhs(deep.sample.derivation.front()), random, deep) &&
      is_in_range()) {
    input = std::move(deep);
  }
}

void FuzzInputs::respell_awkwardly(Random& random, TestInput& input) const {
  std::vector<std::string> lexemes;
  for (const Terminal token : input.sample.tokens) {
    lexemes.push_back(random.one_in(2) ? awkward_.valid(token, random).value_or("") : "");
  }
  const std::vector<std::string_view> kept(lexemes.begin(), lexemes.end());
  TestInput awkward = input;
  if (generator_.oracle().lexicon().spell_randomly(input.sample.tokens, generator_.random_spacing(random),
                                                   random, awkward.text, kept) &&
      meet_constraints(generator_, MayChange::Lexemes, random, awkward)) {
    input.text = std::move(awkward.text);
  }
}

/// The broken lexeme stands in the shortest sentence that has its token, since it has no tree to shrink.
bool FuzzInputs::misspell(Random& random, TestInput& input) const {
  constexpr int kTries = 16;
  const Oracle& oracle = generator_.oracle();
  for (int tries = 0; tries < kTries && !input.sample.tokens.empty(); ++tries) {
    const Terminal token = random.pick(input.sample.tokens);
    if (!awkward_.varies(token) && !random.one_in(8)) {
      continue;
    }
    const Sample sample = shortest_sentence_with(generator_.sets(), token).value_or(input.sample);
    std::optional<std::string> text = oracle.lexicon().spell(sample.tokens);
    if (!text) {
      continue;
    }
    const auto position =
        static_cast<std::size_t>(std::ranges::find(sample.tokens, token) - sample.tokens.begin());
    const Lexeme lexeme = oracle.lexicon().scan(*text).lexemes.at(position);
    text->replace(lexeme.begin, lexeme.end - lexeme.begin, awkward_.misspelt(token, random));
    if (oracle.judge_text(*text) == Validity::Invalid) {
      input = {*text, sample, Edit{Edit::Kind::Replace, position, position + 1, {token}}};
      return true;
    }
  }
  return false;
}

}  // namespace gramprobe
