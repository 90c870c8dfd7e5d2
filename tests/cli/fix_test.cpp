#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

constexpr std::size_t kSmallFile = 1000;

TEST(FixCommand, PrintsOnlyTheGrammarAndLeavesTheFileAlone) {
  const ScratchFolder folder;
  const std::string path = folder.write("g.bnf", "A -> a b | a c\r\n");
  const Outcome outcome = run_gramprobe({"fix", path});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(outcome.out, "A -> a A'\r\nA' -> b | c\r\n");
  EXPECT_THAT(outcome.err, HasSubstr("left-factored `A`"));
  EXPECT_EQ(read_file(path, kSmallFile), "A -> a b | a c\r\n");
}

TEST(FixCommand, DoesNotDropActionsInPlace) {
  const ScratchFolder folder;
  const std::string text = "%%\ns : s 'a' { count(); } | 'b' ;\n";
  const std::string path = folder.write("g.y", text);
  EXPECT_EQ(run_gramprobe({"fix", path, "--in-place"}).exit_code, 2);
  EXPECT_EQ(read_file(path, kSmallFile), text);
}

TEST(FixCommand, GivesTheRemainingConflictsAsJson) {
  const Outcome outcome = run_gramprobe({"fix", "corpus/dangling-else.bnf", "--format", "json"});
  const auto report = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_EQ(report["ll1"], false);
  EXPECT_EQ(report["conflicts"].size(), 1U);
  EXPECT_EQ(report["warnings"][0]["code"], "not-fixed");
}

TEST(ParseCommand, GivesErrorsAndTheRepairAsJson) {
  const Outcome outcome = run_gramprobe({"parse", "corpus/json.g4", "--text", "[1 2, 3, 4,\n{\"a\" 5}]",
                                         "--recover", "--repair", "--format", "json"});
  const auto result = nlohmann::json::parse(outcome.out)["results"][0];
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_EQ(result["errors"].size(), 2U);
  EXPECT_EQ(result["repair"]["edits"][1]["line"], 2);
  EXPECT_EQ(result["repair"]["text"], "[1, 2, 3, 4,\n{\"a\": 5}]");
}

TEST(ParseCommand, RecoversAndRepairsUnderPrecedence) {
  const auto result =
      nlohmann::json::parse(run_gramprobe({"parse", "corpus/calc.y", "--lexer", "corpus/calc.l", "--text",
                                           "1 < 2 < 3", "--recover", "--repair", "--format", "json"})
                                .out)["results"][0];
  EXPECT_EQ(result["errors"].size(), 1U);
  EXPECT_EQ(result["repair"]["least"], 1);
}

TEST(ParseCommand, WritesATreeAsDot) {
  const Outcome outcome =
      run_gramprobe({"parse", "corpus/textbook/balanced.bnf", "--tokens", "a b", "--format", "dot"});
  EXPECT_THAT(outcome.out, StartsWith("digraph tree {"));
  EXPECT_THAT(outcome.out, HasSubstr("n2 -> n3;"));
}

TEST(GraphCommand, RefusesTheDfaOfANestingGrammar) {
  const Outcome outcome = run_gramprobe({"graph", "corpus/textbook/balanced.bnf", "--kind", "dfa"});
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("not-linear"));
}

TEST(FixCommand, FixChangesNothingRatherThanAllowWhatNonassocForbids) {
  const std::string grammar = "%token N\n%left NOT\n%nonassoc '<'\n%%\ne: e '<' e | NOT e | N;\n";
  const Outcome outcome = run_on(grammar, {"fix"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_EQ(outcome.out, grammar);
}

TEST(FixOptions, UnreachableRulesCanBeKeptWithAllThatTheyUse) {
  const Outcome outcome =
      run_on("S -> A | a c | D\nA -> a b\nD -> d D\nU -> u A\n", {"fix", "--keep-unreachable"});
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_THAT(outcome.out, ::testing::HasSubstr("A -> a b\n"));
  EXPECT_THAT(outcome.out, ::testing::HasSubstr("U -> u A\n"));
  EXPECT_THAT(outcome.out, ::testing::Not(::testing::HasSubstr("D")));
}

TEST(FixOptions, ThePatchMakesOfTheFileWhatFixPrints) {
  const Outcome outcome = run_script(ScratchFolder(), R"(printf 'S -> E ;\r\nE -> E + id | id' >g.bnf
gramprobe fix g.bnf >fixed
gramprobe fix ./g.bnf --diff | git apply
cmp g.bnf fixed
gramprobe fix g.bnf --diff)");
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_EQ(outcome.out, "");
}

TEST(FixOptions, ThePatchOfAFileAboveSaysWhereItApplies) {
  const Outcome outcome =
      run_script(ScratchFolder(), R"(mkdir -p src/deep doc; echo 'E -> E + id | id' >doc/g.bnf
commit; cd src/deep
gramprobe fix ../../doc/g.bnf >fixed
gramprobe fix ../../doc/g.bnf --diff | git -C ../.. apply
cmp ../../doc/g.bnf fixed)");
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_NE(outcome.err.find("`git -C ../.. apply`"), std::string::npos);
}

}  // namespace
}  // namespace gramprobe::testing
