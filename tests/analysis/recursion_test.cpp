#include "gramprobe/analysis/sets/recursion.hpp"

#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

TEST(Recursion, FindsTheShortestLoopThroughNullablePrefixes) {
  const Grammar grammar = grammar_of("A -> N B x | a\nB -> C y | A z\nC -> A w\nN -> ε");
  const Sets sets(grammar);
  const std::vector<Recursion> recursions = find_left_recursion(sets);
  ASSERT_EQ(recursions.size(), 1);
  EXPECT_EQ(recursions.front().members.size(), 3);
  EXPECT_EQ(recursions.front().loop.size(), 2);
  EXPECT_TRUE(find_cycles(sets).empty());
}

TEST(Recursion, ACycleNeedsNullableSymbolsOnBothSides) {
  const Grammar grammar = grammar_of("S -> S x | A\nA -> N A N | a\nN -> ε");
  const Sets sets(grammar);
  EXPECT_EQ(find_left_recursion(sets).size(), 2);
  const std::vector<Recursion> cycles = find_cycles(sets);
  ASSERT_EQ(cycles.size(), 1);
  EXPECT_THAT(cycles.front().members, ElementsAre(rule(grammar, "A")));
}

TEST(Recursion, UselessRulesAndRightRecursionDoNotCount) {
  const Grammar grammar = grammar_of("S -> a S | b | Dead\nDead -> Dead d\nLost -> Lost x | x");
  EXPECT_TRUE(find_left_recursion(Sets(grammar)).empty());
}

TEST(Recursion, ALoopOverSomethingNullableIsAnEmptyRound) {
  const Grammar grammar = grammar_of("s ::= ('a'?)*");
  const std::vector<Recursion> recursions = find_left_recursion(Sets(grammar));
  ASSERT_EQ(recursions.size(), 1);
  EXPECT_TRUE(is_empty_round(grammar, recursions.front()));
}

TEST(Recursion, EachLoopLeadsFromItsFirstMemberBackToIt) {
  for_random_grammars(200, {}, [](const Grammar& grammar) {
    for (const Recursion& recursion : find_left_recursion(Sets(grammar))) {
      EXPECT_FALSE(recursion.loop.empty());
      Nonterminal at = recursion.members.front();
      for (const Item step : recursion.loop) {
        EXPECT_EQ(grammar.owner_of(step), at);
        at = grammar.symbol_at(step).nonterminal();
      }
      EXPECT_EQ(at, recursion.members.front());
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
