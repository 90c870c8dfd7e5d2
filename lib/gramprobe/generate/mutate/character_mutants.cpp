#include "gramprobe/generate/mutate/character_mutants.hpp"

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/generate/mutate/strangers.hpp"

namespace gramprobe {

CharacterMutants::CharacterMutants(const Generator& generator) : generator_(generator) {
  if (!generator.oracle().grammar().is_character_level()) {
    return;
  }
  foreign_ = foreign_characters(generator.oracle().language());
  for (const Nonterminal symbol : generator.oracle().grammar().nonterminals()) {
    add_mutants(symbol);
  }
  Random(0).shuffle(mutants_);
  std::stable_partition(mutants_.begin(), mutants_.end(), [&](const Mutant& mutant) {
    return foreign_.find(mutant.character) != std::u32string::npos;
  });
}

/// The set of a rule is what its alternatives begin with.
void CharacterMutants::add_mutants(Nonterminal symbol) {
  const Grammar& grammar = generator_.oracle().grammar();
  CharSet members;
  Production holder;
  for (const Production production : grammar.alternatives(symbol)) {
    const Symbols rhs = grammar.rhs(production);
    if (!rhs.empty() && rhs.front().is_terminal() && generator_.sets().contexts().is_useful(production)) {
      holder = members.empty() ? production : holder;
      members.add(characters_of(grammar.info(rhs.front().terminal())));
    }
  }
  if (members.size() > 1) {
    for (const char32_t character : neighbours_of(members)) {
      mutants_.push_back({holder, character});
    }
  }
}

bool CharacterMutants::make(std::uint64_t number, Random& random, TestInput& out) const {
  if (number % 2 == 0 && !mutants_.empty()) {
    return make_listed(mutants_[number / 2 % mutants_.size()], random, out);
  }
  if (foreign_.empty() || !generator_.valid(random, out) || out.sample.tokens.empty()) {
    return false;
  }
  const char32_t character = random.pick(foreign_);
  const std::size_t position = random.below(out.sample.tokens.size());
  return put(character, position, random.one_in(2), out);
}

bool CharacterMutants::make_listed(const Mutant& mutant, Random& random, TestInput& out) const {
  constexpr std::size_t kLongest = 24;  // In a longer sentence, something else is more often in the way.
  const Sampler& sampler = random.pick(generator_.samplers());
  const Grammar& grammar = generator_.oracle().grammar();
  const std::size_t length = random.below(kLongest);
  if (!sampler.sample_through({}, mutant.production, length, random, out.sample) ||
      !generator_.spell_valid(grammar.lhs(out.sample.derivation.front()), random, out)) {
    return false;
  }
  const Derivation& derivation = out.sample.derivation;
  const auto node =
      static_cast<std::size_t>(std::ranges::find(derivation, mutant.production) - derivation.begin());
  return node < derivation.size() &&
         put(mutant.character, child_boundaries(grammar, derivation, node).front(), false, out);
}

bool CharacterMutants::put(char32_t character, std::size_t position, bool keeps_old, TestInput& input) const {
  std::u32string characters = to_code_points(input.text);
  if (characters.size() != input.sample.tokens.size()) {
    return false;
  }
  const std::size_t replaced = keeps_old ? 0 : 1;
  input.text = to_utf8(characters.replace(position, replaced, 1, character));
  input.edit = {Edit::Kind::Replace, position, position + replaced, {input.sample.tokens[position]}};
  const std::optional<LengthRange>& range = generator_.options().lengths;
  return (!range || range->contains(characters.size())) &&
         generator_.oracle().judge_text(input.text) == Validity::Invalid;
}

}  // namespace gramprobe
