// Places where a report could claim more than is true, or pass in silence.

#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class Honesty : public ::testing::Test {
 protected:
  Outcome on(std::string_view grammar, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin() + 1, folder.write("g.txt", grammar));
    return run_gramprobe(arguments);
  }

  ScratchFolder folder;
};

TEST_F(Honesty, AParserIsNotSaidToPickATreeThatItCannotBuild) {
  EXPECT_THAT(on("S -> i S | i S e S | x", {"explain"}).out,
              AllOf(HasSubstr("needs the other choice later"), Not(HasSubstr("picks"))));
}

TEST_F(Honesty, AnEmptyLanguageIsMentioned) {
  for (const char* command : {"explain", "ambiguity", "parse"}) {
    EXPECT_THAT(on("S -> S a", {command}).err, HasSubstr("empty-language"));
  }
}

TEST_F(Honesty, FixChangesNothingRatherThanAllowWhatNonassocForbids) {
  const std::string grammar = "%token N\n%left NOT\n%nonassoc '<'\n%%\ne: e '<' e | NOT e | N;\n";
  const Outcome outcome = on(grammar, {"fix"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_EQ(outcome.out, grammar);
}

TEST_F(Honesty, RecoveryByAnErrorProductionReportsEachStatementOfALine) {
  const Outcome outcome = on("%token N\n%%\np: %empty | p s;\ns: N '=' N ';' | error ';';",
                             {"parse", "--recover", "--text", "N N; N N; N N; N N;"});
  for (const char* place : {":1:3", ":1:8", ":1:13", ":1:18"}) {
    EXPECT_THAT(outcome.out, HasSubstr(place));
  }
}

TEST_F(Honesty, EachBoundaryInAnAlternativeIsItsOwnCause) {
  EXPECT_THAT(on("s ::= 'd' 'e'? 'e'? 'm' 'x'* 'x'*", {"ambiguity"}).out, HasSubstr("2 causes"));
}

TEST_F(Honesty, LosingAnOperatorsDeclarationIsANewAmbiguity) {
  const std::string rules = "%token N\n%%\ne: e '+' e | e '?' e | N;";
  const std::string baseline = folder.path("baseline.json");
  const std::string old = folder.write("old.y", "%left '+'\n" + rules);
  EXPECT_THAT(on("%left '+'\n" + rules, {"ambiguity"}).out, Not(HasSubstr("the same goes for `e '+' e`")));
  on("%left '+'\n" + rules, {"check", "--write-baseline", baseline});
  EXPECT_EQ(on(rules, {"check", "--baseline", baseline}).exit_code, 1);
  EXPECT_EQ(run_gramprobe({"diff", old, folder.path("g.txt"), "--require", "unambiguous"}).exit_code, 1);
}

TEST_F(Honesty, AnIgnoredFindingDoesNotMakeItsBaselineEntryStale) {
  const std::string baseline = folder.path("baseline.json");
  on("S -> a\nU -> u", {"check", "--write-baseline", baseline});
  EXPECT_EQ(
      on("S -> a\nU -> u", {"check", "--baseline", baseline, "--ignore", "unreachable-rule", "--strict"})
          .exit_code,
      0);
}

TEST_F(Honesty, RulesInsideAnExceptionAreReachable) {
  EXPECT_THAT(on("s = a - 'y';\na = 'x' | 'y';", {"check"}).out,
              AllOf(HasSubstr("passed"), Not(HasSubstr("unreachable"))));
}

TEST_F(Honesty, DiffSaysWhichChangedRulesItDidNotCompare) {
  EXPECT_THAT(on("S -> a\nT -> b | c", {"diff", folder.write("new.bnf", "S -> a\nT -> b")}).out,
              HasSubstr("changes to `T` were not compared"));
}

TEST_F(Honesty, LongerPathsCoverAllThatShorterOnesDo) {
  for (const char* rules : {"1", "2", "3"}) {
    EXPECT_THAT(on("S -> a | B\nB -> b | c", {"generate", "--cover", rules}).out,
                AllOf(HasSubstr("a\n"), HasSubstr("b\n"), HasSubstr("c\n")));
  }
}

TEST_F(Honesty, GenerateMentionsTheInputsOfAnEarlierRun) {
  EXPECT_EQ(on("S -> a S | b", {"generate", "--out", folder.path("out")}).err, "");
  EXPECT_THAT(on("S -> a S | b", {"generate", "--out", folder.path("out")}).err, HasSubstr("earlier run"));
}

TEST_F(Honesty, FuzzGivesTheFileTheExtensionAskedFor) {
  const char* const parser = R"(case $0 in *.k) test "`cat "$0" | tr -d ' \t\r\n'`" = a;; *) exit 1;; esac)";
  const Outcome outcome =
      on("S -> a", {"fuzz", "--count", "6", "--out", folder.path("out"), "--", "sh", "-c", parser, "@@.k"});
  EXPECT_EQ(outcome.exit_code, 0) << outcome.out;
}

}  // namespace
}  // namespace gramprobe::testing
