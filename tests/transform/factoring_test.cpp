#include "gramprobe/transform/factoring.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "transform/rewriting.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

Factoring factor_start(Rewriting& work, FactoringLimits limits = {.growth = 50}) {
  return factor(work.bench, Lookaheads(work.bench), work.rule("S"), work.forms("S"), limits, work.budget);
}

TEST(Factoring, GroupsOnlyTheAlternativesThatStartAlike) {
  Rewriting work("S -> a b | c | a d\n");
  const std::vector<FormConflict> conflicts =
      find_form_conflicts(Lookaheads(work.bench), work.forms("S"), work.budget);
  ASSERT_EQ(conflicts.size(), 1U);
  EXPECT_THAT(conflicts[0].members, ElementsAre(0U, 2U));
  EXPECT_THAT(conflicts[0].tokens, ElementsAre(work.symbol("a").terminal()));
}

TEST(Factoring, TakesOutTheLongestCommonPrefix) {
  Rewriting work("S -> a b c | a b d\n");
  const Factoring factoring = factor_start(work);
  const Nonterminal added(work.bench.rules.size());
  EXPECT_THAT(factoring.forms, ElementsAre(Form{work.symbol("a"), work.symbol("b"), added}));
  EXPECT_THAT(factoring.added, ElementsAre(Forms{{work.symbol("c")}, {work.symbol("d")}}));
  EXPECT_EQ(factoring.conflicts_left, 0U);
}

TEST(Factoring, SubstitutesARuleThatHidesThePrefixOnlyIfAllowed) {
  Rewriting work("S -> A | a c\nA -> a b\n");
  EXPECT_THAT(factor_start(work).substituted, ElementsAre(work.rule("A")));
  EXPECT_EQ(factor_start(work, {.growth = 50, .substitutes = false}).conflicts_left, 1U);
}

TEST(Factoring, JoinsANullableRuleWithWhatFollowsIt) {
  Rewriting work("S -> A a\nA -> a | ε\n");
  EXPECT_THAT(factor_start(work).extended, ElementsAre(work.rule("A")));
}

TEST(Factoring, GivesUpOnALanguageThatIsNotLl1) {
  Rewriting work("S -> A | B\nA -> a A b | c\nB -> a B b b | d\n");
  EXPECT_EQ(factor_start(work).outcome, Factoring::Outcome::TooLarge);
}

TEST(Factoring, IsBlockedByLeftRecursion) {
  Rewriting work("S -> A | a c\nA -> A b | a\n");
  const Factoring factoring = factor_start(work);
  EXPECT_EQ(factoring.outcome, Factoring::Outcome::Blocked);
  EXPECT_EQ(factoring.blocker, work.rule("A"));
}

}  // namespace
}  // namespace gramprobe::testing
