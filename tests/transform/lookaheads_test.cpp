#include "gramprobe/transform/lookaheads.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "transform/rewriting.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

TEST(Lookaheads, ASymbolOverlapsWhatCanBothContinueAndFollowIt) {
  Rewriting work("S -> A b | c A c\nA -> a B\nB -> b | ε\n");
  const Lookaheads facts(work.bench);
  EXPECT_EQ(facts.overlap(work.symbol("A"), Form{work.symbol("b")}, work.budget),
            work.symbol("b").terminal());
  EXPECT_FALSE(facts.overlap(work.symbol("A"), Form{work.symbol("c")}, work.budget));
}

TEST(Lookaheads, ARuleIsHigherThanThoseItStartsWith) {
  const Rewriting work("S -> A x\nA -> B y\nB -> b S | b\n");
  const Lookaheads facts(work.bench);
  EXPECT_GT(facts.height(work.rule("S")), facts.height(work.rule("A")));
  EXPECT_GT(facts.height(work.rule("A")), facts.height(work.rule("B")));
}

TEST(Lookaheads, OnlyRulesWithAConflictAreAtFault) {
  const Rewriting work("S -> A | c\nA -> a b | a c\n");
  EXPECT_THAT(Lookaheads(work.bench).at_fault(), ElementsAre(work.rule("A")));
}

}  // namespace
}  // namespace gramprobe::testing
