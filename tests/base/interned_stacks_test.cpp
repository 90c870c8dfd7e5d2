#include "gramprobe/base/interned_stacks.hpp"

#include <initializer_list>

#include <gtest/gtest.h>

namespace gramprobe {
namespace {

using Pile = Id<struct PileTag>;
using Plate = Id<struct PlateTag>;

/// Stacks of numbers, each summarized by its sum.
class InternedStacksTest : public ::testing::Test {
 protected:
  using Piles = InternedStacks<Pile, Plate, unsigned>;

  Pile pile_of(std::initializer_list<unsigned> from_bottom) {
    Pile pile = Piles::kEmpty;
    for (const unsigned number : from_bottom) {
      pile = piles.push(pile, Plate(number), [&](unsigned below) {
        ++summaries_made;
        return below + number;
      });
    }
    return pile;
  }

  Piles piles;
  int summaries_made = 0;
};

TEST_F(InternedStacksTest, EqualStacksHaveOneId) {
  const Pile first = pile_of({1, 2, 3});
  EXPECT_NE(pile_of({3, 2, 1}), first);
  EXPECT_NE(pile_of({2, 3}), first);
  EXPECT_EQ(pile_of({1, 2, 3}), first);
}

TEST_F(InternedStacksTest, IdsCountUpInOrderOfArrivalAndTailsAreShared) {
  EXPECT_EQ(pile_of({7, 8}), Pile(2));
  EXPECT_EQ(pile_of({7, 9}), Pile(3));
  EXPECT_EQ(piles.size(), 4U);
}

TEST_F(InternedStacksTest, PoppingGivesBackTheStackThatWasPushedOn) {
  const Pile pile = pile_of({4, 5, 6});
  EXPECT_EQ(piles.top(pile), Plate(6));
  EXPECT_EQ(piles.pop(pile, 0), pile);
  EXPECT_EQ(piles.pop(pile), pile_of({4, 5}));
  EXPECT_EQ(piles.pop(pile, 3), Piles::kEmpty);
}

TEST_F(InternedStacksTest, TheEmptyStackHasDefaultsAndDiffersFromAStackOfTheDefault) {
  EXPECT_EQ(piles.top(Piles::kEmpty), Plate());
  EXPECT_EQ(piles.summary(Piles::kEmpty), 0U);
  EXPECT_NE(pile_of({0}), Piles::kEmpty);
}

TEST_F(InternedStacksTest, EachStackIsSummarizedOnceFromTheOneBelow) {
  EXPECT_EQ(piles.summary(pile_of({1, 2, 3})), 6U);
  EXPECT_EQ(piles.summary(pile_of({1, 2, 4})), 7U);
  EXPECT_EQ(summaries_made, 4);
}

}  // namespace
}  // namespace gramprobe
