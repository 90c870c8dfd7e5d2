#include "gramprobe/verify/ambiguity.hpp"

#include <algorithm>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/verify/ambiguity/by_length.hpp"
#include "gramprobe/verify/ambiguity/evident.hpp"
#include "gramprobe/verify/ambiguity/portfolio.hpp"
#include "gramprobe/verify/ambiguity/random_forms.hpp"

namespace gramprobe {
namespace {

using namespace ambiguity;

/// Resolvers do not count here: they choose one tree, and the other is still there.
bool is_ll1(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  IdVector<Terminal, std::optional<Nonterminal>> last_row(grammar.terminals().size());
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (grammar.alternatives(symbol).size() < 2) {
      continue;
    }
    for (const Production production : grammar.alternatives(symbol)) {
      for (const Terminal token : sets.predict(production)) {
        if (std::exchange(last_row[token], symbol) == symbol) {
          return false;
        }
      }
    }
  }
  return true;
}

}  // namespace

AmbiguityResult find_ambiguity(const Sets& sets, const AmbiguityOptions& options) {
  if (is_ll1(sets)) {
    return {.verdict = AmbiguityVerdict::Unambiguous, .proof = "LL(1)"};
  }
  AmbiguityResult result;
  Witnesses witnesses(sets, sets.grammar(),
                      [](DerivationView tree) { return Derivation(tree.begin(), tree.end()); });
  const StandIns stand_ins = find_stand_ins(sets);
  const std::vector<Production> suspects;
  Portfolio portfolio(witnesses, options, sets.grammar().items().size());
  portfolio.take(find_evident(sets, options.most_witnesses));
  portfolio.add(search_by_length(sets, stand_ins, options.memory_bytes / 4));
  portfolio.add(search_random_forms(sets, suspects, Random(options.effort.seed)));
  while (portfolio.goes_on()) {
    portfolio.play_round();
  }
  portfolio.conclude(result);
  return result;
}

AmbiguousDecision decision_of(const Grammar& grammar, const AmbiguityWitness& witness) {
  const auto& [first, second] = witness.derivations;
  const auto [left, right] = std::ranges::mismatch(first, second);
  const std::size_t position =
      extents_of(grammar, first)[static_cast<std::size_t>(left - first.begin())].first_token;
  return {.nonterminal = grammar.lhs(*left),
          .token = position < witness.tokens.size() ? witness.tokens[position] : kEndOfInput,
          .productions = {std::min(*left, *right), std::max(*left, *right)},
          .position = position};
}

}  // namespace gramprobe
