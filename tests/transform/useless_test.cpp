#include "gramprobe/transform/useless.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "transform/rewriting.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::IsEmpty;

TEST(UselessRules, ARuleThatOnlyADeadAlternativeUsesGoesWithIt) {
  Rewriting work("S -> a | B C\nB -> b B\nC -> c\n");
  remove_useless(work.bench);
  EXPECT_EQ(work.text(), "S -> a\n");
  EXPECT_TRUE(work.bench.rules[work.rule("C")].was_useless);
}

TEST(UselessRules, KeptOnesKeepWhatTheyUse) {
  Rewriting work("S -> a\nB -> b C\nC -> c\n");
  keep_useless(work.bench);
  remove_unused(work.bench);
  EXPECT_THAT(work.bench.steps, IsEmpty());
}

TEST(UselessRules, ARuleThatARewriteTookInIsRemovedButWasNotUseless) {
  Rewriting work("S -> A\nA -> a b\n");
  work.forms("S") = work.forms("A");
  remove_unused(work.bench);
  EXPECT_EQ(work.text(), "S -> a b\n");
  EXPECT_FALSE(work.bench.rules[work.rule("A")].was_useless);
}

TEST(UselessRules, EqualAdditionsBecomeOne) {
  Rewriting work("S -> a | b\n");
  const Forms rest{{work.symbol("a")}, {}};
  const Nonterminal first = work.bench.add(work.rule("S"), rest);
  const Nonterminal second = work.bench.add(work.rule("S"), rest);
  work.forms("S") = {{first, work.symbol("b"), second}};
  merge_equal_additions(work.bench);
  EXPECT_EQ(work.text(), "S -> S' b S'\nS' -> a | ε\n");
}

}  // namespace
}  // namespace gramprobe::testing
