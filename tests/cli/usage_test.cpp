#include <gmock/gmock.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

void expect_advice(const std::vector<std::string>& arguments, const std::string& advice) {
  const Outcome outcome = run_gramprobe(arguments);
  EXPECT_EQ(outcome.exit_code, 2) << advice;
  EXPECT_THAT(outcome.err, ::testing::HasSubstr(advice));
}

TEST(Usage, AGuessedCommandLeadsToTheRealOne) {
  expect_advice({"chek"}, "did you mean `check`?");
  expect_advice({"first"}, "did you mean `sets`?");
  expect_advice({"corpus/json.g4"}, "`gramprobe check corpus/json.g4`");
}

TEST(Usage, AGuessedOptionLeadsToTheRealOne) {
  expect_advice({"check", "corpus/json.g4", "--json"}, "did you mean `--format json`?");
  expect_advice({"check", "corpus/json.g4", "--colour=never"}, "did you mean `--color`?");
  expect_advice({"generate", "corpus/json.g4", "-o", "folder"}, "did you mean `--out`?");
  expect_advice({"fix", "corpus/json.g4", "-o", "file"}, "`> FILE`");
  expect_advice({"fix", "corpus/json.g4", "-n3"}, "`fix` has no option `-n`");
}

TEST(Usage, AnArgumentThatIsNoFileGetsAdvice) {
  expect_advice({"parse", "corpus/json.g4", "[1, 2]"}, "--text");
  expect_advice({"diff", "HEAD", "corpus/json.g4"}, "`HEAD:corpus/json.g4`");
  expect_advice({"diff", "corpus/json.g4"}, "gramprobe diff HEAD:");
  expect_advice({"diff", "corpus/json.g4", "--against", "HEAD"}, "gramprobe diff HEAD:");
  expect_advice({"fuzz", "corpus/json.g4", "--", "python3 parser.py"}, "no shell");
}

TEST(Usage, AnEmptyLanguageIsMentioned) {
  for (const char* command : {"explain", "ambiguity", "parse"}) {
    EXPECT_THAT(run_on("S -> S a", {command}).err, ::testing::HasSubstr("empty-language"));
  }
}

}  // namespace
}  // namespace gramprobe::testing
