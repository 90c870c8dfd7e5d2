#include <algorithm>
#include <filesystem>

#include <gmock/gmock.h>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

class Generating : public ::testing::Test {
 protected:
  ScratchFolder folder;
  std::string nests = folder.write("nests.bnf", "S -> a S b | c\n");
};

TEST_F(Generating, AllListsInOrderAndNamesTheLengthsWithNoSentence) {
  const Outcome outcome = run_gramprobe({"generate", nests, "--all", "--length", "1..5"});
  EXPECT_EQ(outcome.out, "c\na c b\na a c b b\n");
  EXPECT_THAT(outcome.err, HasSubstr("no sentence has length 2 or 4"));
  EXPECT_EQ(outcome.exit_code, 0);
}

TEST_F(Generating, JsonHasOneObjectALine) {
  EXPECT_EQ(run_gramprobe({"generate", nests, "--count", "1", "--length", "3", "--format", "json"}).out,
            R"({"schema":1,"tokens":["a","c","b"],"text":"a c b","valid":true})"
            "\n");
}

TEST_F(Generating, BadRequestsExitWithTwo) {
  for (const char* option : {"--length=4", "--length=5..3", "--length=99999999999", "--weight=T=1",
                             "--weight=a=-1", "--cover=0"}) {
    const Outcome outcome = run_gramprobe({"generate", nests, option});
    EXPECT_EQ(outcome.exit_code, 2) << option;
    EXPECT_EQ(outcome.out, "");
  }
}

TEST_F(Generating, ALanguageWithNoInvalidInputIsGivenUpOn) {
  EXPECT_EQ(run_gramprobe({"generate", folder.write("all.bnf", "S -> a S | ε"), "--invalid"}).exit_code, 3);
}

TEST_F(Generating, EachInputTakesOneLineWhereItCan) {
  const Outcome outcome =
      run_gramprobe({"generate", "corpus/lua.y", "--lexer", "corpus/lua.l", "--count", "500"});
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 500);
  EXPECT_EQ(outcome.err, "");
}

TEST_F(Generating, ACoveringSuiteLeavesNothingForCoverageToShow) {
  ASSERT_EQ(
      run_gramprobe({"generate", "corpus/pl0.atg", "--cover", "1", "--out", folder.path("suite")}).exit_code,
      0);
  std::vector<std::string> arguments{"parse", "corpus/pl0.atg", "--coverage"};
  for (const auto& file : std::filesystem::directory_iterator(folder.path("suite"))) {
    arguments.push_back(file.path());
  }
  EXPECT_THAT(run_gramprobe(arguments).out, HasSubstr("(100%)"));
  EXPECT_THAT(run_gramprobe({"parse", nests, "--coverage", "--text", "c"}).out,
              HasSubstr("the first is used by `a c b`"));
}

TEST_F(Generating, TheDictionaryEscapesItsWords) {
  EXPECT_THAT(run_gramprobe({"generate", "corpus/json.g4", "--dictionary"}).out,
              ::testing::AllOf(HasSubstr("\n\"null\"\n"), HasSubstr(R"("\"a\"")")));
}

TEST_F(Generating, FuzzSavesAFindingAndPrintsHowToReplayIt) {
  const Outcome outcome =
      run_gramprobe({"fuzz", nests, "--count", "100", "--max-findings", "1", "--out", folder.path("found"),
                     "--", "grep", "-qx", "\\(a \\)*c\\( b\\)*", "@@"});
  EXPECT_EQ(outcome.exit_code, 1);
  const std::string file = std::filesystem::directory_iterator(folder.path("found"))->path();
  EXPECT_THAT(read_file(file, 100), ::testing::AnyOf("a c", "c b"));
  EXPECT_THAT(outcome.out, HasSubstr("replay: grep -qx '\\(a \\)*c\\( b\\)*' " + file));
}

TEST_F(Generating, FuzzPrintsTheSameWithAnyNumberOfJobs) {
  // Each looks only at how an input ends.
  const std::string batch_parser =
      "while read n; do case $(dd bs=1 count=$n status=none) in *b|c) echo accept;; *) echo reject; exit;; "
      "esac; done";
  const std::vector<std::vector<std::string>> modes{
      {"--", "grep", "-q", "b *$"},
      {"--reject-stderr", "--", "sh", "-c", R"(grep -q 'b *$' "$0" || echo "$0: error" >&2)", "@@"},
      {"--batch", "--", "sh", "-c", batch_parser}};
  for (const std::vector<std::string>& mode : modes) {
    const auto output_with = [&](const std::string& jobs) {
      std::vector<std::string> words{"fuzz",   nests,       "--count",  "24",    "--depth",
                                     "3",      "--spacing", "readable", "--out", folder.path("found"),
                                     "--jobs", jobs};
      words.insert(words.end(), mode.begin(), mode.end());
      const Outcome outcome = run_gramprobe(words);
      return outcome.out + outcome.err;
    };
    const std::string alone = output_with("1");
    EXPECT_THAT(alone, ::testing::AllOf(HasSubstr("accepts-invalid"), ::testing::Not(HasSubstr("crash"))));
    EXPECT_EQ(output_with("2"), alone);
    EXPECT_EQ(output_with("7"), alone);
  }
}

TEST_F(Generating, FuzzSaysWhenATokenIsOnlyAName) {
  const auto outcome_for = [&](std::string_view grammar) {
    return run_gramprobe({"fuzz", folder.write("sum.bnf", grammar), "--count", "20", "--out",
                          folder.path("found"), "--", "false"});
  };
  const Outcome undefined = outcome_for("S -> NUMBER + S | NUMBER");
  EXPECT_THAT(undefined.out, HasSubstr("if `NUMBER` stands for other text"));
  EXPECT_THAT(undefined.err, HasSubstr("rejects-everything"));
  EXPECT_THAT(outcome_for("%token NUMBER /NUMBER/\nS -> NUMBER + S | NUMBER").out,
              ::testing::Not(HasSubstr("other text")));
}

TEST_F(Generating, FuzzPassesTheCommandOnAsItIs) {
  const Outcome outcome =
      run_gramprobe({"fuzz", nests, "--out", folder.path("found"), "--", "test", "[a,b]", "=", "[a,b]"});
  EXPECT_THAT(outcome.err, HasSubstr("accepts-everything"));
  EXPECT_EQ(run_gramprobe({"fuzz", nests}).exit_code, 2);
  EXPECT_EQ(run_gramprobe({"fuzz", nests, "--shard", "0/2", "--", "true"}).exit_code, 2);
}

TEST_F(Generating, LongerPathsCoverAllThatShorterOnesDo) {
  for (const char* rules : {"1", "2", "3"}) {
    EXPECT_THAT(run_on("S -> a | B\nB -> b | c", {"generate", "--cover", rules}).out,
                AllOf(HasSubstr("a\n"), HasSubstr("b\n"), HasSubstr("c\n")));
  }
}

TEST_F(Generating, GenerateMentionsTheInputsOfAnEarlierRun) {
  EXPECT_EQ(run_on("S -> a S | b", {"generate", "--out", folder.path("out")}).err, "");
  EXPECT_THAT(run_on("S -> a S | b", {"generate", "--out", folder.path("out")}).err,
              HasSubstr("earlier run"));
}

}  // namespace
}  // namespace gramprobe::testing
