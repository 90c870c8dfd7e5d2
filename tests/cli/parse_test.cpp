#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

constexpr const char* kExpression = "corpus/textbook/expression.bnf";
constexpr const char* kNeedsBacktracking = "corpus/textbook/needs-backtracking.bnf";

TEST(ParseCommand, TracesThePredictiveParser) {
  expect_golden("parse-trace", run_gramprobe({"parse", kExpression, "--tokens", "id + id", "--trace"}).out);
}

TEST(ParseCommand, TracesBacktracking) {
  expect_golden(
      "parse-backtrack",
      run_gramprobe({"parse", kNeedsBacktracking, "--tokens", "c a d", "--trace", "--show", "leftmost"}).out);
}

TEST(ParseCommand, ListsAllDerivations) {
  expect_golden("parse-derivations",
                run_gramprobe({"parse", "corpus/textbook/ambiguous-expression.bnf", "--text", "id+id*id",
                               "--all-derivations", "--show", "rightmost"})
                    .out);
}

TEST(ParseCommand, EveryEngineSaysWhereAnInputGoesWrongAndWhatWasExpected) {
  for (const char* engine : {"predictive", "backtrack", "cyk", "earley", "all"}) {
    const Outcome outcome =
        run_gramprobe({"parse", kExpression, "--engine", engine, "--format", "json"}, "id +\n * id");
    const json result = json::parse(outcome.out)["results"][0];
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_EQ(json({result["verdict"], result["line"], result["column"], result["expected"]}),
              json::parse(R"(["rejected", 2, 2, ["(", "id"]])"))
        << engine;
  }
}

TEST(ParseCommand, TextThatNoTokenMatchesIsRejectedThere) {
  const Outcome outcome = run_gramprobe({"parse", kExpression, "--text", "id ? id"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("--text:1:4"));
  EXPECT_THAT(outcome.out, HasSubstr("expected `+`, `*` or the end of input"));
}

TEST(ParseCommand, SaysWhenThePredictiveParserLosesAValidInput) {
  const Outcome outcome =
      run_gramprobe({"parse", kNeedsBacktracking, "--tokens", "c a d", "--engine", "predictive"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("took `A -> a b`"));
  EXPECT_THAT(outcome.out, HasSubstr("the input is valid"));
}

TEST(ParseCommand, GivingUpIsExitCodeThree) {
  const Outcome outcome = run_gramprobe(
      {"parse", kExpression, "--text", "((((id))))", "--engine", "backtrack", "--effort", "1e-7"});
  EXPECT_EQ(outcome.exit_code, 3);
  EXPECT_THAT(outcome.out, HasSubstr("gave up"));
}

TEST(ParseCommand, AnyStartRuleMayAccept) {
  const ScratchFolder folder;
  const std::string grammar = folder.write("g.bnf", "S -> a\nT -> b");
  EXPECT_EQ(run_gramprobe({"parse", grammar, "--tokens", "b"}).exit_code, 1);
  EXPECT_EQ(run_gramprobe({"parse", grammar, "--tokens", "b", "--start", "S", "--start", "T"}).exit_code, 0);
}

TEST(ParseCommand, ArgumentsInBracketsStayWhole) {
  const ScratchFolder folder;
  const Outcome outcome = run_gramprobe({"parse", "corpus/json.g4", "--text", "[1, 2]",
                                         folder.write("a", "1"), folder.write("b", "2"), "--format", "json"});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(json::parse(outcome.out)["results"].size(), 3);
  EXPECT_EQ(json::parse(outcome.out)["results"][0]["input"], "[1, 2]");
}

TEST(CrosscheckCommand, ReadsWhatTablePrintsAndFindsAWrongCell) {
  const ScratchFolder folder;
  json table = json::parse(run_gramprobe({"table", kExpression, "--format", "json"}).out);
  const auto crosscheck = [&] {
    return run_gramprobe(
        {"crosscheck", kExpression, "--table", folder.write("t.json", table.dump()), "--effort", "0.05"});
  };
  EXPECT_EQ(crosscheck().exit_code, 0);
  for (json& cell : table["cells"]) {
    if (cell["nonterminal"] == "T'" && cell["token"] == "*") {
      cell["productions"] = {6};
    }
  }
  EXPECT_EQ(crosscheck().exit_code, 1);
  expect_golden("crosscheck-wrong-table", crosscheck().out);
}

TEST(CrosscheckCommand, GivesTheSameResultOnAnyNumberOfThreads) {
  const auto on = [](const char* jobs) {
    return run_gramprobe({"crosscheck", "corpus/calc.y", "--effort", "0.1", "--jobs", jobs}).out;
  };
  EXPECT_THAT(on("1"), HasSubstr("the engines agree"));
  EXPECT_EQ(on("1"), on("3"));
}

TEST(ParseCommand, RecoveryByAnErrorProductionReportsEachStatementOfALine) {
  const Outcome outcome = run_on("%token N\n%%\np: %empty | p s;\ns: N '=' N ';' | error ';';",
                                 {"parse", "--recover", "--text", "N N; N N; N N; N N;"});
  for (const char* place : {":1:3", ":1:8", ":1:13", ":1:18"}) {
    EXPECT_THAT(outcome.out, HasSubstr(place));
  }
}

TEST(ParseCommand, SaysWhenAnExpectedTokenLostToAnotherRule) {
  constexpr const char* kOverlap = "grammar G; s : WORD '=' NUM EOF ; WORD : [a-z0-9]+ ; NUM : [0-9]+ ;";
  EXPECT_THAT(run_on(kOverlap, {"parse", "--text", "a=42"}).out,
              HasSubstr("`NUM` matches this text too, but `WORD` wins because it comes first"));
  EXPECT_THAT(run_on(kOverlap, {"parse", "--text", "a=42x"}).out,
              HasSubstr("`NUM` matches `42` here, but `WORD` wins because its match is longer"));
}

TEST(ParseCommand, ProfilesTheLookaheadOfAntlrsDecisions) {
  const Outcome outcome = run_on("grammar G; e : or | or '?' e ':' e ; or : 'n' | '(' e ')' ;",
                                 {"parse", "--text", "((n))", "--profile", "--format", "json"});
  const json worst = json::parse(outcome.out)["profile"]["decisions"][0];
  EXPECT_EQ(json({worst["rule"], worst["count"], worst["lookahead"], worst["deepest"]}),
            json::parse(R"(["e", 3, 12, 6])"));
}

}  // namespace
}  // namespace gramprobe::testing
