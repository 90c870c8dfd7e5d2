#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

TEST(Layers, AFolderIncludesNoneThatComesAfterIt) {
  std::string later = "harness";
  for (const char* folder :
       {"report", "verify", "transform", "generate", "parse", "analysis", "read", "lex", "grammar", "base"}) {
    const Outcome found = run_command({"grep", "-rE", fmt::format("include \"gramprobe/({})/", later),
                                       fmt::format("lib/gramprobe/{}", folder)});
    EXPECT_EQ(found.exit_code, 1) << found.out << found.err;
    later += fmt::format("|{}", folder);
  }
}

}  // namespace
}  // namespace gramprobe::testing
