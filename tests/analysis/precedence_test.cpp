#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/analysis/precedence/antlr.hpp"
#include "gramprobe/analysis/precedence/refinement.hpp"
#include "gramprobe/analysis/precedence/yacc.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

// Each grammar has these productions: a product, a sum and a number.
constexpr Production kProduct{0};
constexpr Production kSum{1};
constexpr Production kNumber{2};

const Derivation kProductInSum{kSum, kNumber, kProduct, kNumber, kNumber};
const Derivation kSumInProduct{kProduct, kSum, kNumber, kNumber, kNumber};
const Derivation kSumsToTheLeft{kSum, kSum, kNumber, kNumber, kNumber};
const Derivation kSumsToTheRight{kSum, kNumber, kSum, kNumber, kNumber};

void expect_one_tree_for_each_sentence(const Grammar& grammar, const VariantDraft& draft) {
  Budget budget;
  const Refinement refinement = refinement_from(grammar, minimised(draft, budget));
  CountedSentences expected = naive_language(grammar, 5);
  for (auto& [sentence, trees] : expected) {
    trees = 1;
  }
  EXPECT_EQ(naive_language(refinement.grammar, 5), expected);
}

TEST(YaccVariants, KeepTheTreesThatTheTableAllows) {
  const Grammar grammar = grammar_of("%right '+'\n%left '*'\n%%\ne: e '*' e | e '+' e | 'n';");
  Budget budget;
  const auto automaton = LrAutomaton::build(grammar, ShortestYields::ErrorToken::IsAToken, budget);
  const LrTable table(*automaton, LrTable::Declarations::Applied);
  EXPECT_TRUE(yacc_keeps(table, kProductInSum));
  EXPECT_FALSE(yacc_keeps(table, kSumInProduct));
  EXPECT_TRUE(yacc_keeps(table, kSumsToTheRight));
  EXPECT_FALSE(yacc_keeps(table, kSumsToTheLeft));
  expect_one_tree_for_each_sentence(grammar, yacc_variants(Sets(grammar), table, budget));
}

TEST(AntlrVariants, KeepTheTreesInWhichEarlierAlternativesBindTighter) {
  const Grammar grammar = grammar_of("grammar G;\ne: e '*' e | e '+' e | 'n';");
  EXPECT_THAT(antlr_settled_productions(grammar), ElementsAre(kProduct, kSum));
  EXPECT_TRUE(antlr_keeps(grammar, kProductInSum));
  EXPECT_FALSE(antlr_keeps(grammar, kSumInProduct));
  EXPECT_TRUE(antlr_keeps(grammar, kSumsToTheLeft));
  EXPECT_FALSE(antlr_keeps(grammar, kSumsToTheRight));
  Budget budget;
  expect_one_tree_for_each_sentence(grammar, antlr_variants(grammar, budget));
}

TEST(Refinement, MergesEqualVariantsAndDropsUnproductiveOnes) {
  const Variant start(0);
  const Variant twin(1);
  const Variant endless(2);
  VariantDraft draft{.origins = {3, Nonterminal(0)}, .starts = {start}};
  draft.alternatives.add({{kProduct, {endless, twin}}, {kSum, {twin, twin}}, {kNumber}});
  draft.alternatives.add({{kSum, {start, twin}}, {kNumber}});
  draft.alternatives.add({{kSum, {endless, endless}}});
  Budget budget;
  const VariantDraft minimal = minimised(draft, budget);
  ASSERT_EQ(minimal.origins.size(), 1);
  EXPECT_EQ(minimal.alternatives[start].size(), 2);
}

}  // namespace
}  // namespace gramprobe::testing
