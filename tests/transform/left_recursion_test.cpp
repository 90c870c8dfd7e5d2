#include "gramprobe/transform/left_recursion.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/transform/lookaheads.hpp"
#include "transform/rewriting.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr std::size_t kAmpleAllowance = 100;

std::string without_left_recursion(std::string_view text) {
  Rewriting work(text);
  EXPECT_THAT(remove_left_recursion(work.bench, kAmpleAllowance, work.budget), IsEmpty());
  EXPECT_EQ(Lookaheads(work.bench).left_recursive_count(), 0U);
  return work.text();
}

TEST(LeftRecursion, DirectRecursionMovesToTheRight) {
  EXPECT_EQ(without_left_recursion("A -> A x | b\n"), "A -> b A'\nA' -> x A' | ε\n");
}

TEST(LeftRecursion, IndirectRecursionChangesOnlyOneRuleOfTheLoop) {
  EXPECT_EQ(without_left_recursion("A -> B x | a\nB -> A y | b\n"),
            "A -> b x A' | a A'\nA' -> y x A' | ε\nB -> A y | b\n");
}

TEST(LeftRecursion, IsFoundBehindANullableSymbol) {
  EXPECT_THAT(without_left_recursion("A -> B A x | a\nB -> b | ε\n"), HasSubstr("A -> b A x A' | a A'"));
}

TEST(LeftRecursion, ACycleIsDropped) {
  EXPECT_EQ(without_left_recursion("A -> A | a b\n"), "A -> a b\n");
}

TEST(LeftRecursion, ARuleThatIsItsOwnSquareBecomesALoop) {
  EXPECT_EQ(without_left_recursion("S -> S S | x | y S | ε\n"), "S -> x S | y S | ε\n");
}

TEST(LeftRecursion, StaysAndSaysSoWhenTheBudgetRunsOut) {
  Rewriting work("A -> A x | b\n");
  Budget none(0);
  const Diagnostics obstacles = remove_left_recursion(work.bench, kAmpleAllowance, none);
  ASSERT_EQ(obstacles.size(), 1U);
  EXPECT_THAT(obstacles[0].message, HasSubstr("the budget ran out"));
  EXPECT_EQ(work.text(), "A -> A x | b\n");
}

}  // namespace
}  // namespace gramprobe::testing
