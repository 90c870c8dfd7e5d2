#include "gramprobe/base/min_queue.hpp"

#include <string>
#include <utility>

#include <gtest/gtest.h>

namespace gramprobe::testing {
namespace {

TEST(MinQueue, GivesTheLeastCostFirstAndBreaksTiesByValue) {
  MinQueue<int, char> queue;
  queue.push(2, 'a');
  queue.push(1, 'z');
  queue.push(1, 'y');
  EXPECT_EQ(queue.least(), std::pair(1, 'y'));
  std::string order;
  while (!queue.empty()) {
    order += queue.pop().second;
  }
  EXPECT_EQ(order, "yza");
}

}  // namespace
}  // namespace gramprobe::testing
