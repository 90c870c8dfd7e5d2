#include "gramprobe/base/partition.hpp"

#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

using Members = std::vector<std::size_t>;

TEST(Partition, TheSmallerPartBecomesTheNewBlock) {
  for (const Members& subset : {Members{2}, Members{0, 1, 3}}) {
    Partition partition(4);
    partition.split(subset);
    ASSERT_EQ(partition.block_count(), 2);
    EXPECT_THAT(partition.members(1), ElementsAre(2));
  }
}

TEST(Partition, NoneOrAllOfABlockSplitsNothing) {
  Partition partition(3);
  partition.split({});
  partition.split(Members{2, 0, 1});
  EXPECT_EQ(partition.block_count(), 1);
}

TEST(Partition, OneSubsetSplitsEveryBlockThatItCuts) {
  Partition partition(6);
  partition.split(Members{0, 1, 2});
  partition.split(Members{2, 3});
  EXPECT_EQ(partition.block_count(), 4);
  EXPECT_EQ(partition.block_of(0), partition.block_of(1));
  EXPECT_EQ(partition.block_of(4), partition.block_of(5));
  EXPECT_NE(partition.block_of(2), partition.block_of(3));
}

}  // namespace
}  // namespace gramprobe::testing
