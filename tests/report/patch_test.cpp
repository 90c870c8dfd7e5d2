#include "gramprobe/report/patch.hpp"

#include <sstream>

#include <gmock/gmock.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/files.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

std::string patch_between(const std::string& path, const std::string& before, const std::string& after) {
  std::ostringstream out;
  write_patch(out, path, before, after);
  return out.str();
}

TEST(Patch, ShowsAChangeWithThreeLinesAroundIt) {
  EXPECT_EQ(patch_between("g", "1\n2\n3\n4\n5\n6\n", "1\n2\n3\n4\nfive\n6\n"),
            "--- a/g\n+++ b/g\n@@ -2,5 +2,5 @@\n 2\n 3\n 4\n-5\n+five\n 6\n");
  EXPECT_EQ(patch_between("g", "same\n", "same\n"), "");
}

TEST(Patch, GitAppliesItToAnyText) {
  Random random(1);
  const std::vector<std::string> lines{"a\n", "b\n", "c\r\n", "\n", "d"};
  std::vector<std::pair<std::string, std::string>> changes(100);
  for (auto& [before, after] : changes) {
    while (!random.one_in(25)) {
      const std::string& line = random.pick(lines);
      before += random.one_in(8) ? "" : line;
      after += random.one_in(8) ? "" : line;
    }
  }
  // So many lines differ here that none are matched.
  changes.emplace_back(std::string(3000, '\n') + "end\n", "end\nmore\n");

  const ScratchFolder folder;
  std::string patch;
  const auto name = [](std::size_t index) { return "a \"file\t" + std::to_string(index); };
  for (std::size_t index = 0; index < changes.size(); ++index) {
    folder.write(name(index), changes[index].first);
    patch += patch_between(name(index), changes[index].first, changes[index].second);
  }
  folder.write("patch", patch);
  const Outcome outcome = run_script(folder, "git apply --whitespace=nowarn patch");
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  for (std::size_t index = 0; index < changes.size(); ++index) {
    EXPECT_EQ(read_file(folder.path(name(index)), 1U << 20U), changes[index].second);
  }
}

}  // namespace
}  // namespace gramprobe::testing
