#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::string_view kTwoConflicts = "S -> A B\nA -> a x | a y\nB -> b x | b y\n";

class CheckCommand : public ::testing::Test {
 protected:
  Outcome check(std::string_view grammar, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"check", folder.write("g.bnf", grammar), "--effort", "0.1"});
    return run_gramprobe(options);
  }

  std::string contents(std::string_view name) { return read_file(folder.path(name), 1U << 20U); }

  ScratchFolder folder;
  std::string baseline = folder.path("baseline.json");
};

TEST_F(CheckCommand, ExplainsTheDanglingElse) {
  const Outcome outcome = run_gramprobe({"check", "corpus/dangling-else.bnf"});
  EXPECT_EQ(outcome.exit_code, 1);
  expect_golden("check-dangling-else", outcome.out);
}

TEST_F(CheckCommand, DrawsTheTreesOfAnAmbiguityIfNoConflictDoes) {
  const Outcome outcome = run_gramprobe({"check", "corpus/dangling-else.bnf", "--ignore", "ll1-conflict"});
  EXPECT_NE(outcome.out.find("└─ S' > ε"), std::string::npos);
}

TEST_F(CheckCommand, RequiresLl1OnlyOfTopDownNotations) {
  EXPECT_EQ(check(kTwoConflicts).exit_code, 1);
  EXPECT_EQ(check(kTwoConflicts, {"--require", "unambiguous"}).exit_code, 0);
  EXPECT_EQ(check(kTwoConflicts, {"--require", "ll2,unambiguous"}).exit_code, 0);
  EXPECT_EQ(run_gramprobe({"check", "corpus/json.y"}).exit_code, 0);
  EXPECT_EQ(run_gramprobe({"check", "corpus/json.y", "--require", "ll1"}).exit_code, 1);
  EXPECT_EQ(check(kTwoConflicts, {"--require", "lr1"}).exit_code, 2);
}

TEST_F(CheckCommand, WarningsFailOnlyWhenStrict) {
  EXPECT_EQ(check("S -> a\nT -> b").exit_code, 0);
  EXPECT_EQ(check("S -> a\nT -> b", {"--strict"}).exit_code, 1);
  EXPECT_EQ(check("S -> a\nT -> b", {"--strict", "--ignore", "unreachable-rule"}).exit_code, 0);
  EXPECT_THAT(check("S -> a", {"--ignore", "unreachable-rules"}).err,
              HasSubstr("did you mean `unreachable-rule`"));
}

TEST_F(CheckCommand, OneBadFileDoesNotHideTheOthers) {
  const Outcome outcome = check(kTwoConflicts, {folder.path("missing.bnf")});
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("missing.bnf"));
  EXPECT_THAT(outcome.out, HasSubstr("ll1-conflict"));
}

TEST_F(CheckCommand, ExamplesMustKeepTheirVerdict) {
  const std::string input = folder.write("input.txt", "a\nb");
  EXPECT_EQ(check("S -> a b", {"--valid", input}).exit_code, 0);
  EXPECT_EQ(check("S -> a b", {"--invalid", input}).exit_code, 1);
  EXPECT_EQ(check("S -> a a | b", {"--invalid", input}).exit_code, 0);
  EXPECT_THAT(check("S -> a a | b", {"--valid", input}).out, HasSubstr("input.txt:2:1"));
}

TEST_F(CheckCommand, ComparesWithAGitRevision) {
  folder.write("g.bnf", "S -> a | b");
  const char* const commit =
      "cd \"$0\" && git init -q && git add . && git -c user.name=t -c user.email=t commit -qm t";
  ASSERT_EQ(run_command({"sh", "-c", commit, folder.path()}).exit_code, 0);
  EXPECT_EQ(check("S -> b | a", {"--against", "HEAD"}).exit_code, 0);
  EXPECT_EQ(check("S -> a | b | c", {"--against", "HEAD"}).exit_code, 1);
  EXPECT_EQ(check("S -> a | b | c", {"--against", "HEAD", "--require", "superset"}).exit_code, 0);
  EXPECT_EQ(check("S -> a", {"--against", "HEAD", "--require", "superset"}).exit_code, 1);
  EXPECT_EQ(check("S -> a", {"--against", "HEAD", "--require", "none"}).exit_code, 0);
  EXPECT_EQ(check("S -> a", {"--against", "no-such-revision"}).exit_code, 2);
  EXPECT_THAT(check("S -> a | b", {folder.write("new.bnf", "S -> a"), "--against", "HEAD"}).out,
              HasSubstr("not compared"));
}

TEST_F(CheckCommand, ABaselineSurvivesMovedLinesAndReorderedRules) {
  EXPECT_EQ(check(kTwoConflicts, {"--write-baseline", baseline}).exit_code, 0);
  const std::string written = contents("baseline.json");
  const std::string_view reordered = "# moved\n\nS -> A B\nB -> b y\n   | b x\nA -> a x | a y\n";
  const Outcome outcome = check(reordered, {"--baseline", baseline});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, Not(HasSubstr("stale")));
  check(reordered, {"--write-baseline", baseline});
  EXPECT_EQ(contents("baseline.json"), written);
}

TEST_F(CheckCommand, ABaselineLetsOnlyNewFindingsFailAndReportsStaleOnes) {
  check(kTwoConflicts, {"--write-baseline", baseline});
  const Outcome outcome =
      check("S -> A C\nA -> a x | a y\nC -> c x | c y\n", {"--baseline", baseline, "--format", "json"});
  const nlohmann::json findings = nlohmann::json::parse(outcome.out)["findings"];
  EXPECT_EQ(outcome.exit_code, 1);
  ASSERT_EQ(findings.size(), 2);
  EXPECT_EQ(findings[0]["line"], 3);
  EXPECT_EQ(findings[1]["code"], "stale-baseline");
  EXPECT_EQ(findings[1]["file"], baseline);
}

// The file in tests/cli/stored/ is what version 1 wrote. It must never be changed.
TEST_F(CheckCommand, ABaselineOfVersionOneStillOpensWhole) {
  const Outcome outcome = run_gramprobe(
      {"check", "tests/cli/stored/flawed.bnf", "--baseline", "tests/cli/stored/baseline-1.json", "--strict"});
  EXPECT_EQ(outcome.exit_code, 0) << outcome.out;
  EXPECT_THAT(outcome.out, HasSubstr("accepted findings"));
}

TEST_F(CheckCommand, WritingABaselineLosesNothing) {
  ASSERT_EQ(run_gramprobe({"check", folder.write("other.bnf", kTwoConflicts), "--write-baseline", baseline})
                .exit_code,
            0);
  check("S -> a", {"--write-baseline", baseline});
  EXPECT_THAT(contents("baseline.json"), HasSubstr("other.bnf"));

  EXPECT_EQ(check(kTwoConflicts, {"--write-baseline", folder.path("g.bnf")}).exit_code, 2);
  EXPECT_EQ(contents("g.bnf"), kTwoConflicts);

  folder.write("baseline.json", R"({"gramprobe_baseline": 2})");
  EXPECT_THAT(check(kTwoConflicts, {"--write-baseline", baseline}).err, HasSubstr("version 2"));
}

TEST_F(CheckCommand, LosingAnOperatorsDeclarationIsANewAmbiguity) {
  const std::string rules = "%token N\n%%\ne: e '+' e | e '?' e | N;";
  const std::string old = folder.write("old.y", "%left '+'\n" + rules);
  EXPECT_THAT(run_on("%left '+'\n" + rules, {"ambiguity", "--effort", "0.05"}).out,
              AllOf(HasSubstr("is ambiguous"), Not(HasSubstr("the same goes for `e '+' e`"))));
  check("%left '+'\n" + rules, {"--write-baseline", baseline});
  EXPECT_EQ(check(rules, {"--baseline", baseline}).exit_code, 1);
  EXPECT_EQ(run_gramprobe({"diff", old, folder.path("g.bnf"), "--require", "unambiguous", "--effort", "0.05"})
                .exit_code,
            1);
}

TEST_F(CheckCommand, AnIgnoredFindingDoesNotMakeItsBaselineEntryStale) {
  check("S -> a\nU -> u", {"--write-baseline", baseline});
  EXPECT_EQ(
      check("S -> a\nU -> u", {"--baseline", baseline, "--ignore", "unreachable-rule", "--strict"}).exit_code,
      0);
}

TEST_F(CheckCommand, RulesInsideAnExceptionAreReachable) {
  EXPECT_THAT(run_on("s = a - 'y';\na = 'x' | 'y';", {"check"}).out,
              AllOf(HasSubstr("passed"), Not(HasSubstr("unreachable"))));
}

}  // namespace
}  // namespace gramprobe::testing
