#include "gramprobe/grammar/codes.hpp"

#include <fstream>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/grammar/diagnostic.hpp"
#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

TEST(Codes, TheManualHasTheSameTable) {
  std::vector<std::string> rows;
  std::ifstream page(project_path("docs/findings.md"));
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("| `")) {
      rows.push_back(line);
    }
  }
  ASSERT_EQ(rows.size(), all_codes().size());
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const CodeInfo& info = all_codes()[index];
    EXPECT_THAT(rows[index],
                ::testing::StartsWith(fmt::format("| `{}` | {}", info.name, name_of(info.severity))));
    EXPECT_THAT(rows[index], ::testing::EndsWith(fmt::format(" | {} |", info.meaning)));
  }
}

TEST(Codes, EachIsFoundByItsName) {
  for (const CodeInfo& info : all_codes()) {
    EXPECT_EQ(code_named(info.name), info.code);
  }
  EXPECT_THROW((void)code_named("ll1-conflicts"), InputError);
}

}  // namespace
}  // namespace gramprobe::testing
