#include "gramprobe/grammar/codes.hpp"

#include <sstream>

#include <gtest/gtest.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

TEST(Codes, EveryCodeInTheSourceIsDocumented) {
  const std::string pattern =
      R"re((Severity::\w+,|severity,|InputError\(|\.code =)\s*"\K[a-z0-9-]+\b(?="))re";
  std::istringstream codes(run_command({"grep", "-rhozP", pattern, "lib", "cli"}).out);
  std::size_t count = 0;
  for (std::string code; std::getline(codes, code, '\0'); ++count) {
    EXPECT_NE(meaning_of(code), "") << code << " is missing from docs/findings.md";
  }
  EXPECT_GT(count, 30);
}

}  // namespace
}  // namespace gramprobe::testing
