#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe {
namespace {

using testing::expect_golden;
using ::testing::HasSubstr;
using testing::Outcome;
using testing::run_gramprobe;

constexpr const char* kNotStrong = "corpus/textbook/ll2-not-strong.bnf";

TEST(ExplainCommand, GivesEachCauseWithItsEvidence) {
  std::string all;
  for (const std::string name : {"conflict-three-rules-deep", "hidden-left-recursion", "unbounded-prefix",
                                 "ll2-not-strong", "dangling-else-prefix"}) {
    const Outcome outcome = run_gramprobe({"explain", "corpus/textbook/" + name + ".bnf"});
    EXPECT_EQ(outcome.exit_code, 1);
    all += outcome.out + "\n";
  }
  expect_golden("explain-causes", all);
}

TEST(ExplainCommand, SpeaksOfTheUsersOwnConstructs) {
  const Outcome outcome = run_gramprobe({"explain", "tests/cli/grammars/conflicts.ebnf"});
  EXPECT_THAT(outcome.out, ::testing::Not(HasSubstr("#")));
  expect_golden("explain-ebnf", outcome.out);
}

TEST(ExplainCommand, GivesCausesAndTheLeastKAsJson) {
  expect_golden("explain-json", run_gramprobe({"explain", kNotStrong, "--format", "json"}).out);
}

TEST(ExplainCommand, HoldsOnceKIsEnough) {
  EXPECT_EQ(run_gramprobe({"explain", kNotStrong, "--k", "2"}).exit_code, 0);
}

TEST(ExplainCommand, RefusesAPreferenceThatIsNoProduction) {
  const Outcome outcome = run_gramprobe({"explain", kNotStrong, "--prefer", "A -> z"});
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("no production `A -> z`"));
}

TEST(LookaheadCommands, ListTheSetsAndTheStrongTable) {
  expect_golden("sets-and-table-k", run_gramprobe({"sets", kNotStrong, "--k", "2"}).out + "\n" +
                                        run_gramprobe({"table", kNotStrong, "--k", "2"}).out);
}

TEST(LookaheadCommands, AShortStringEndsTheSentence) {
  const testing::ScratchFolder folder;
  const auto report = nlohmann::json::parse(
      run_gramprobe({"sets", folder.write("g.bnf", "S -> a S b | ε"), "--k", "3", "--format", "json"}).out);
  EXPECT_EQ(report["first_k"]["S"].dump(), R"([[],["a","a","a"],["a","a","b"],["a","b"]])");
  EXPECT_EQ(report["follow_k"]["S"].dump(), R"([[],["b"],["b","b"],["b","b","b"]])");
}

TEST(LookaheadCommands, MoreLookaheadOrAPreferenceSavesALostInput) {
  const auto exit_code = [](const std::string& option, const std::string& value) {
    return run_gramprobe({"parse", kNotStrong, "--tokens", "b b a", option, value}).exit_code;
  };
  EXPECT_EQ(exit_code("--k", "1"), 1);
  EXPECT_EQ(exit_code("--k", "2"), 0);
  EXPECT_EQ(exit_code("--prefer", "A -> ε"), 0);
}

TEST(LookaheadCommands, TheParserJoinsTheCrossCheck) {
  const Outcome outcome = run_gramprobe({"crosscheck", kNotStrong, "--length", "5", "--count", "10"});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, HasSubstr("2 tokens of lookahead ran too"));
}

TEST(ExplainCommand, AParserIsNotSaidToPickATreeThatItCannotBuild) {
  EXPECT_THAT(testing::run_on("S -> i S | i S e S | x", {"explain"}).out,
              AllOf(HasSubstr("needs the other choice later"), ::testing::Not(HasSubstr("picks"))));
}

}  // namespace
}  // namespace gramprobe
