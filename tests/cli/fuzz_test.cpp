#include <gtest/gtest.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

TEST(FuzzCommand, FuzzGivesTheFileTheExtensionAskedFor) {
  const ScratchFolder folder;
  const char* const parser = R"(case $0 in *.k) test "`cat "$0" | tr -d ' \t\r\n'`" = a;; *) exit 1;; esac)";
  const Outcome outcome = run_on(
      "S -> a", {"fuzz", "--count", "6", "--out", folder.path("out"), "--", "sh", "-c", parser, "@@.k"});
  EXPECT_EQ(outcome.exit_code, 0) << outcome.out;
}

}  // namespace
}  // namespace gramprobe::testing
