#include "gramprobe/generate/mutate/production_mutants.hpp"

#include "gramprobe/generate/sample/usable_rules.hpp"

namespace gramprobe {
namespace {

using Kind = Edit::Kind;

/// A grammar with hundreds of keywords must not spend all its tries on one of them.
constexpr std::size_t kMostRelatives = 4;

void add_relative(Terminal token, Sentence& relatives) {
  if (relatives.size() < kMostRelatives && std::ranges::count(relatives, token) == 0) {
    relatives.push_back(token);
  }
}

}  // namespace

Slips::Slips(const Generator& generator)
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
  std::ranges::for_each(productions, [&](Production production) { add_phrase_slips(production, 1); });
  std::ranges::for_each(productions, [&](Production production) { add_token_slips(production); });
  std::ranges::for_each(productions, [&](Production production) { add_phrase_slips(production, 2); });
}

void Slips::find_relatives() {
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

void Slips::add_phrase_slips(Production production, std::size_t width) {
  for (std::size_t begin = 0; begin + width <= grammar_.rhs(production).size(); ++begin) {
    slips_.push_back({production, Kind::DropPhrase, begin, begin + width});
    slips_.push_back({production, Kind::RepeatPhrase, begin, begin + width});
  }
}

void Slips::add_token_slips(Production production) {
  const Symbols rhs = grammar_.rhs(production);
  for (std::size_t position = 0; position < rhs.size() && rhs.size() > 1; ++position) {
    if (rhs[position].is_terminal()) {
      for (const Terminal token : look_alikes_[rhs[position].terminal()]) {
        slips_.push_back({production, Kind::Replace, position, position + 1, token});
      }
    } else if (const Sentence& tokens = punctuation_[rhs[position].nonterminal()];
               tokens.size() < kMostRelatives) {
      for (const Terminal token : tokens) {
        slips_.push_back({production, Kind::Add, position + 1, position + 1, token});
        slips_.push_back({production, Kind::Add, position, position, token});
      }
    }
  }
}

Edit Slips::edit_for(const Slip& slip, const Sample& sample) const {
  const auto node = std::ranges::find(sample.derivation, slip.production) - sample.derivation.begin();
  const std::vector<std::size_t> gaps =
      child_boundaries(grammar_, sample.derivation, static_cast<std::size_t>(node));
  const std::size_t begin = gaps[slip.begin];
  const std::size_t end = gaps[slip.end];
  if (slip.kind == Kind::RepeatPhrase) {
    return {slip.kind, end, end, {sample.tokens.data() + begin, sample.tokens.data() + end}};
  }
  return {slip.kind, begin, end, slip.kind == Kind::DropPhrase ? Sentence() : Sentence{slip.token}};
}

bool Slips::make(std::uint64_t number, Random& random, TestInput& out) const {
  constexpr std::size_t kTries = 8;
  constexpr std::size_t kTokensMoreEachTry = 4;
  if (slips_.empty()) {
    return false;
  }
  Budget tally;
  const Slip& slip = slips_[number % slips_.size()];
  const std::size_t start = random.below(generator_.samplers().size());
  for (std::size_t tries = 0; tries < kTries; ++tries) {
    const Sampler& sampler = generator_.samplers()[(start + tries) % generator_.samplers().size()];
    if (sampler.lengths().empty()) {
      continue;
    }
    // The first time round, the sentence is as short as it can be, so that nothing else is in the way.
    const std::size_t more =
        kTokensMoreEachTry * (tries + (number < slips_.size() ? 0 : random.below(kTries)));
    if (sampler.sample_through({}, slip.production, sampler.lengths().front() + more, random, out.sample)) {
      out.edit = edit_for(slip, out.sample);
      if (generator_.spell_invalid(generator_.options().lengths, tally, random, out)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace gramprobe
