#include "gramprobe/base/tuple_set.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include <gtest/gtest.h>

namespace gramprobe {
namespace {

TEST(TupleSet, NumbersTuplesInOrderOfArrival) {
  TupleSet set;
  EXPECT_EQ(set.add({9, 9}).number, 0U);
  EXPECT_EQ(set.add({1}).number, 1U);
  EXPECT_EQ(set.size(), 2U);
}

TEST(TupleSet, AnEqualTupleGetsTheOldNumberAndTakesNoRoom) {
  TupleSet set;
  EXPECT_TRUE(set.add({1, 2}).is_new);
  const std::size_t bytes = set.bytes();
  const TupleSet::Added again = set.add({1, 2});
  EXPECT_FALSE(again.is_new);
  EXPECT_EQ(again.number, 0U);
  EXPECT_EQ(set.bytes(), bytes);
}

TEST(TupleSet, OrderAndLengthTellTuplesApart) {
  TupleSet set;
  EXPECT_TRUE(set.add({}).is_new);
  EXPECT_TRUE(set.add({0}).is_new);
  EXPECT_TRUE(set.add({0, 0}).is_new);
  EXPECT_TRUE(set.add({0, 1}).is_new);
  EXPECT_TRUE(set.add({1, 0}).is_new);
  EXPECT_TRUE(set[0].empty());
}

TEST(TupleSet, KeepsNumbersAndContentsAsItGrows) {
  constexpr std::uint32_t kCount = 10'000;
  TupleSet set;
  for (std::uint32_t number = 0; number < kCount; ++number) {
    set.add({number % 100, number / 100});
  }
  for (std::uint32_t number = 0; number < kCount; ++number) {
    const std::array tuple{number % 100, number / 100};
    ASSERT_EQ(set.add(tuple).number, number);
    ASSERT_TRUE(std::ranges::equal(set[number], tuple));
  }
}

}  // namespace
}  // namespace gramprobe
