#include <chrono>

#include <gtest/gtest.h>

#include "gramprobe/base/budget.hpp"

namespace gramprobe {
namespace {

TEST(BudgetShare, ChargesItsParentWhenItEnds) {
  Budget parent(100);
  {
    BudgetShare share(parent, 30);
    share.spend(10);
    EXPECT_EQ(parent.spent(), 0U);
  }
  EXPECT_EQ(parent.remaining(), 90U);
}

TEST(BudgetShare, RunsOutAloneAndChargesWhatItOverspent) {
  Budget parent(100);
  EXPECT_FALSE(BudgetShare(parent, 30).spend(31));
  EXPECT_EQ(parent.remaining(), 69U);
}

TEST(BudgetShare, HasNoMoreThanItsParentHasLeft) {
  Budget parent(100);
  parent.spend(95);
  EXPECT_EQ(BudgetShare(parent, 30).remaining(), 5U);
  EXPECT_FALSE(BudgetShare(parent, 30).spend(6));
  EXPECT_TRUE(parent.exhausted());
}

TEST(BudgetShare, OfAShareIsChargedOnceToEachAbove) {
  Budget parent(100);
  {
    BudgetShare outer(parent, 50);
    BudgetShare(outer, 20).spend(7);
    EXPECT_EQ(outer.spent(), 7U);
  }
  EXPECT_EQ(parent.spent(), 7U);
}

TEST(BudgetShare, EndsAtItsParentsDeadline) {
  Budget parent(100, std::chrono::steady_clock::now());
  EXPECT_FALSE(BudgetShare(parent, 30).spend());
}

}  // namespace
}  // namespace gramprobe
