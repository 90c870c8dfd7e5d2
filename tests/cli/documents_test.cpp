#include <gmock/gmock.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

TEST(DocumentsOnDisk, FixChangesOnlyTheRules) {
  const ScratchFolder folder;
  const std::string before = "# Sums\n\nA sum — of ones:\n\n```\n";
  const std::string after = "```\n\nSo `1 + 1` is one.\n";
  const Outcome outcome = run_gramprobe({"fix", folder.write("g.md", before + "S -> S + 1 | 1\n" + after)});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(outcome.out, before + "S -> 1 S'\nS' -> + 1 S' | ε\n" + after);
}

}  // namespace
}  // namespace gramprobe::testing
