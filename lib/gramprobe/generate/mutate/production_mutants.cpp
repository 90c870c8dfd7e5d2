#include "gramprobe/generate/mutate/production_mutants.hpp"

#include "gramprobe/generate/sample/usable_rules.hpp"

namespace gramprobe {
namespace {

using Kind = Edit::Kind;

/// A grammar with hundreds of keywords must not spend all its tries on one of them.
constexpr std::size_t kMostRelatives = 4;
constexpr std::size_t kMutantTries = 8;  ///< A mutant may be valid in one sentence and not in the next.
constexpr std::size_t kTokensMoreEachTry = 4;

void add_relative(Terminal token, Sentence& relatives) {
  if (relatives.size() < kMostRelatives && std::ranges::count(relatives, token) == 0) {
    relatives.push_back(token);
  }
}

}  // namespace

ProductionMutants::ProductionMutants(const Generator& generator)
    : generator_(generator),
      grammar_(generator.sets().grammar()),
      look_alikes_(grammar_.terminals().size()),
      punctuation_(grammar_.nonterminals().size()) {
  std::vector<Production> productions = useful_productions(generator.sets());
  std::erase_if(productions, [&](Production production) {
    return grammar_.info(grammar_.lhs(production)).construct == Construct::Set;
  });
  // A short run should still meet every part of a large grammar.
  Random(0).shuffle(productions);
  find_relatives();
  std::ranges::for_each(productions, [&](Production production) { add_phrase_mutants(production, 1); });
  std::ranges::for_each(productions, [&](Production production) { add_token_mutants(production); });
  std::ranges::for_each(productions, [&](Production production) { add_phrase_mutants(production, 2); });
  std::ranges::for_each(productions, [&](Production production) { add_neighbour_mutants(production); });
}

void ProductionMutants::find_relatives() {
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    Sentence alone;
    for (const Production production : grammar_.alternatives(symbol)) {
      const Symbols rhs =
          generator_.sets().contexts().is_useful(production) ? grammar_.rhs(production) : Symbols();
      for (const Symbol part : rhs) {
        if (part.is_terminal() && rhs.size() == 1) {
          alone.push_back(part.terminal());
        } else if (part.is_terminal()) {
          add_relative(part.terminal(), punctuation_[symbol]);
        }
      }
    }
    for (std::size_t index = 0; index < alone.size(); ++index) {
      for (std::size_t step = 1; step < std::min(alone.size(), kMostRelatives + 1); ++step) {
        add_relative(alone[(index + step) % alone.size()], look_alikes_[alone[index]]);
      }
    }
  }
}

void ProductionMutants::add_phrase_mutants(Production production, std::size_t width) {
  for (std::size_t begin = 0; begin + width <= grammar_.rhs(production).size(); ++begin) {
    mutants_.push_back({production, Kind::DropPhrase, begin, begin + width});
    mutants_.push_back({production, Kind::RepeatPhrase, begin, begin + width});
  }
}

void ProductionMutants::add_token_mutants(Production production) {
  const Symbols rhs = grammar_.rhs(production);
  for (std::size_t position = 0; position < rhs.size() && rhs.size() > 1; ++position) {
    if (rhs[position].is_terminal()) {
      for (const Terminal token : look_alikes_[rhs[position].terminal()]) {
        mutants_.push_back({production, Kind::Replace, position, position + 1, token});
      }
    } else if (const Sentence& tokens = punctuation_[rhs[position].nonterminal()];
               tokens.size() < kMostRelatives) {
      for (const Terminal token : tokens) {
        mutants_.push_back({production, Kind::Add, position + 1, position + 1, token});
        mutants_.push_back({production, Kind::Add, position, position, token});
      }
    }
  }
}

/// Parsers often read two neighbours with one function, which then takes for each what only one allows.
void ProductionMutants::add_neighbour_mutants(Production production) {
  const Sets& sets = generator_.sets();
  const Symbols rhs = grammar_.rhs(production);
  for (std::size_t position = 0; position + 1 < rhs.size(); ++position) {
    Sentence tokens;
    if (rhs[position].is_nonterminal() && rhs[position + 1].is_nonterminal() &&
        !sets.is_nullable(rhs[position])) {
      std::ranges::copy(sets.first(rhs[position + 1]).tokens(), std::back_inserter(tokens));
    }
    std::erase_if(tokens, [&](Terminal token) { return sets.first(rhs[position]).contains(token); });
    for (std::size_t index = 0; index < tokens.size() && tokens.size() < kMostRelatives; ++index) {
      mutants_.push_back({production, Kind::Replace, position, position + 1, tokens[index]});
    }
  }
}

Edit ProductionMutants::edit_for(const Mutant& mutant, const Sample& sample) const {
  const auto node = std::ranges::find(sample.derivation, mutant.production) - sample.derivation.begin();
  const std::vector<std::size_t> gaps =
      child_boundaries(grammar_, sample.derivation, static_cast<std::size_t>(node));
  const std::size_t begin = gaps[mutant.begin];
  const std::size_t end = gaps[mutant.end];
  if (mutant.kind == Kind::RepeatPhrase) {
    return {mutant.kind, end, end, {sample.tokens.data() + begin, sample.tokens.data() + end}};
  }
  return {mutant.kind, begin, end, mutant.kind == Kind::DropPhrase ? Sentence() : Sentence{mutant.token}};
}

bool ProductionMutants::make(std::uint64_t number, Random& random, TestInput& out) const {
  if (mutants_.empty()) {
    return false;
  }
  Budget tally;
  const Mutant& mutant = mutants_[number % mutants_.size()];
  const std::size_t start = random.below(generator_.samplers().size());
  for (std::size_t tries = 0; tries < kMutantTries; ++tries) {
    const Sampler& sampler = generator_.samplers()[(start + tries) % generator_.samplers().size()];
    if (sampler.lengths().empty()) {
      continue;
    }
    // The first time round, the sentence is as short as it can be, so that nothing else is in the way.
    const std::size_t more =
        kTokensMoreEachTry * (tries + (number < mutants_.size() ? 0 : random.below(kMutantTries)));
    if (sampler.sample_through({}, mutant.production, sampler.lengths().front() + more, random, out.sample)) {
      out.edit = edit_for(mutant, out.sample);
      if (generator_.spell_invalid(generator_.options().lengths, tally, random, out)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace gramprobe
