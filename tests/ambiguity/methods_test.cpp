// Each method alone against brute force, so that none hides another's mistake.
#include <gtest/gtest.h>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/ambiguity/both_ends.hpp"
#include "gramprobe/ambiguity/by_length.hpp"
#include "gramprobe/ambiguity/evident.hpp"
#include "gramprobe/ambiguity/product_proof.hpp"
#include "gramprobe/ambiguity/product_search.hpp"
#include "gramprobe/ambiguity/random_forms.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::ambiguity {
namespace {

constexpr std::size_t kOracleLength = 6;
constexpr std::size_t kMemory = 50'000'000;

std::uint64_t shortest_by_brute_force(const Grammar& grammar) {
  std::uint64_t shortest = kNoLength;
  for (const auto& [sentence, trees] : testing::naive_language(grammar, kOracleLength)) {
    shortest = trees > 1 ? std::min<std::uint64_t>(shortest, sentence.size()) : shortest;
  }
  return shortest;
}

/// What one method says, with its pairs checked and measured as whole sentences.
struct Claims {
  Findings findings{};
  std::uint64_t shortest = kNoLength;
};

Claims claims_of(const Sets& sets, const MethodPtr& method, const Standing& standing = {}) {
  const Grammar& grammar = sets.grammar();
  Claims claims{find_evident(sets, 20)};
  Budget budget(200'000);
  method->take_turn(standing, budget, claims.findings);
  for (const auto& [first, second] : claims.findings.pairs) {
    const Nonterminal root = grammar.lhs(first.front());
    const Sentence tokens = yield_of(grammar, first);
    EXPECT_NE(first, second);
    EXPECT_TRUE(derives(grammar, root, first, tokens) && derives(grammar, root, second, tokens));
    claims.shortest = std::min(claims.shortest, tokens.size() + sets.contexts().size(root).whole.tokens);
  }
  return claims;
}

/// The methods check each other too, since they find witnesses beyond the oracle's reach.
void check_methods(const Grammar& grammar, std::map<std::string, int>& proofs) {
  const Sets sets(grammar);
  const Representatives representatives = find_representatives(sets);
  Budget unlimited;
  const auto automaton = LrAutomaton::build(grammar, ShortestYields::ErrorToken::HasNoYield, unlimited);
  const LrTable table(*automaton, LrTable::Declarations::Ignored);
  if (table.conflicts().empty()) {
    EXPECT_EQ(shortest_by_brute_force(grammar), kNoLength);
    ++proofs["LALR(1)"];
    return;
  }
  const ProductTables tables(sets, representatives, table);
  const std::vector<Production> no_suspects;
  std::map<std::string, Claims> claims;
  claims["product proof"] = claims_of(sets, prove_by_product(tables, kMemory));
  Standing narrowed{.harmless = IdVector<ConflictId, bool>(table.conflicts().size())};
  for (const ConflictId conflict : claims["product proof"].findings.harmless) {
    narrowed.harmless[conflict] = true;
  }
  claims["shortest meeting"] = claims_of(sets, search_shortest_meeting(tables, kMemory), narrowed);
  claims["each conflict"] = claims_of(sets, search_each_conflict(tables, kMemory));
  claims["by length"] = claims_of(sets, search_by_length(sets, representatives, kMemory));
  claims["both ends"] = claims_of(sets, match_both_ends(sets, kMemory));
  claims["random forms"] = claims_of(sets, search_random_forms(sets, no_suspects, Random(1)));

  std::uint64_t shortest = shortest_by_brute_force(grammar);
  for (const auto& [name, each] : claims) {
    shortest = std::min(shortest, each.shortest);
  }
  for (const auto& [name, each] : claims) {
    EXPECT_GE(shortest, std::min(each.findings.cleared, each.shortest)) << name;
    if (!each.findings.proof.empty() && each.findings.pairs.empty()) {
      EXPECT_EQ(shortest, kNoLength) << name;
      ++proofs[name + ": " + each.findings.proof];
    }
  }
}

constexpr std::array<testing::GrammarShape, 4> kShapes{
    {{3, 2, 2, 3}, {4, 3, 3, 3}, {2, 3, 3, 4}, {5, 2, 2, 4}}};

TEST(AmbiguityProperty, NoMethodProvesOrClearsWhatHasTwoTrees) {
  std::map<std::string, int> proofs;
  for (const testing::GrammarShape& shape : kShapes) {
    testing::for_random_grammars(100, shape, [&](const Grammar& grammar) { check_methods(grammar, proofs); });
  }
  for (const auto& [name, count] : proofs) {
    RecordProperty(name, count);
  }
  EXPECT_GE(proofs.size(), 4U);
}

TEST(AmbiguityProperty, TheFirstWitnessIsTheShortestAndReplays) {
  testing::for_random_grammars(200, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const AmbiguityResult result = find_ambiguity(sets, {.effort = {.scale = 0.05}});
    const std::uint64_t shortest = shortest_by_brute_force(grammar);
    if (shortest != kNoLength) {
      ASSERT_EQ(result.verdict, AmbiguityVerdict::Ambiguous);
      const AmbiguityWitness& first = result.witnesses.front();
      EXPECT_TRUE(first.is_shortest ? first.tokens.size() == shortest
                                    : result.searched_length < shortest + 1);
    }
    for (const AmbiguityWitness& witness : result.witnesses) {
      EXPECT_NE(witness.derivations[0], witness.derivations[1]);
      for (const Derivation& derivation : witness.derivations) {
        EXPECT_TRUE(derives(grammar, grammar.starts().front(), derivation, witness.tokens));
      }
    }
    EXPECT_EQ(ambiguity_diagnostics(grammar, result).size(), result.witnesses.size());
  });
}

}  // namespace
}  // namespace gramprobe::ambiguity
