#include <atomic>
#include <stdexcept>

#include <gtest/gtest.h>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/char_set.hpp"
#include "gramprobe/base/parallel.hpp"
#include "gramprobe/base/random.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

TEST(Budget, AllowsExactlyItsStepsAndStaysExhausted) {
  Budget budget(3);
  EXPECT_TRUE(budget.spend(2));
  EXPECT_TRUE(budget.spend());
  EXPECT_FALSE(budget.spend());
  EXPECT_FALSE(budget.spend(0));
  EXPECT_EQ(budget.remaining(), 0);
}

TEST(Budget, EndsAtItsDeadline) {
  EXPECT_FALSE(Budget(Budget::kUnlimited, std::chrono::steady_clock::now()).spend());
}

TEST(CharSet, MergesRangesThatTouch) {
  CharSet set('a', 'c');
  set.add('x', 'z');
  set.add('d', 'w');
  EXPECT_EQ(set, CharSet('a', 'z'));
  EXPECT_EQ(set.without(CharSet('b', 'z')), CharSet('a'));
  EXPECT_EQ(set.complement().complement(), set);
}

TEST(Parallel, RethrowsAFailure) {
  const auto fail_once = [](std::size_t index) {
    if (index == 50) {
      throw std::runtime_error("failed");
    }
  };
  EXPECT_THROW(parallel_for(100, 3, fail_once), std::runtime_error);
}

TEST(Parallel, RethrowsTheEarliestFailureWhicheverEndsFirst) {
  std::atomic<bool> has_second_begun = false;
  const auto fail = [&](std::size_t index) {
    if (index == 0) {
      has_second_begun.wait(false);
      throw std::out_of_range("first");
    }
    has_second_begun = true;
    has_second_begun.notify_one();
    throw std::runtime_error("second");
  };
  EXPECT_THROW(parallel_for(2, 2, fail), std::out_of_range);
}

// SplitMix64's published first output for state 0. A change here would change what every seed gives.
TEST(Random, IsSplitMix64) {
  EXPECT_EQ(Random(0).bits(), 0xE220A8397B1DCDAFU);
}

TEST(Utf8, PrintableTextCannotControlATerminal) {
  EXPECT_EQ(printable("a\x1B[31m\n\xFF\xC2\x9Bé"), "a\\x1B[31m\\n\\xFF\\u009Bé");
  EXPECT_EQ(display_width("a漢e\u0301"), 4);
}

TEST(Words, SuggestOnlyNearNames) {
  const std::vector<std::string> names{"expression", "term"};
  EXPECT_EQ(nearest_name("expresion", names), "expression");
  EXPECT_EQ(nearest_name("Tmer", names), std::nullopt);
  EXPECT_EQ(nearest_name("Trem", names), "term");
}

}  // namespace
}  // namespace gramprobe
