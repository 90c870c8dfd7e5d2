#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr const char* kNeedsTwoTokens = "%%\ns : x 'b' 'c' | 'a' 'b' 'd' ;\nx : 'a' ;\n";
constexpr const char* kMergingLosesInput =
    "%left 'k'\n%%\ns : 'a' x 'k' | 'b' x 'b' ;\nx : 'k' | 'k' 'k' ;\n";
constexpr const char* kMergingMakesConflicts =
    "%%\ns : 'a' x 'p' | 'a' y 'q' | 'b' y 'p' | 'b' x 'q' ;\nx : 'k' ;\ny : 'k' ;\n";

std::string two_readings(const std::string& first, const std::string& second) {
  return "%glr-parser\n%%\ns : x " + first + " | y " + second + " ;\nx : 'a' ;\ny : 'a' ;\n";
}

nlohmann::json parsed_by(const std::string& engine, const std::string& grammar, const std::string& text) {
  const Outcome outcome = run_on(grammar, {"parse", "--engine", engine, "--text", text, "--format", "json"});
  return nlohmann::json::parse(outcome.out)["results"][0];
}

TEST(LrEngine, SaysWhereAConflictLostAValidInput) {
  const Outcome outcome = run_on(kNeedsTwoTokens, {"parse", "--engine", "lr", "--text", "abc"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("expected `'d'`"));
  EXPECT_THAT(outcome.out, HasSubstr("the input is valid: the LALR(1) parser lost it at a conflict"));
  EXPECT_THAT(outcome.out, HasSubstr("reduce `x -> 'a'`"));
}

TEST(LrEngine, BlamesNoConflictForAnInvalidInput) {
  const Outcome outcome = run_on(kNeedsTwoTokens, {"parse", "--engine", "lr", "--text", "abb"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, Not(HasSubstr("conflict")));
}

TEST(LrEngine, ALossAtAConflictIsNoDisagreement) {
  EXPECT_EQ(run_on(kNeedsTwoTokens, {"parse", "--engine", "all", "--text", "abc"}).exit_code, 0);
  EXPECT_EQ(parsed_by("all", kNeedsTwoTokens, "abc")["verdicts"]["lr"], "rejected");
  EXPECT_EQ(run_on(kNeedsTwoTokens, {"crosscheck", "--length", "3"}).exit_code, 0);
  EXPECT_EQ(run_on(kMergingLosesInput, {"crosscheck", "--length", "4"}).exit_code, 0);
}

TEST(LrEngine, StaysOutOfACrosscheckThatCannotAffordItsTable) {
  const Outcome outcome = run_on(kNeedsTwoTokens, {"crosscheck", "--effort", "0.00001", "--length", "2"});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, HasSubstr("the lr engine did not run"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("lr gave up")));
}

TEST(LrEngine, TakesOtherNotations) {
  EXPECT_EQ(parsed_by("lr", "E -> E + a | a", "a+a")["derivation"].dump(), "[1,2]");
}

TEST(LrEngine, GivesUpWhereBisonsParserWouldNeverEnd) {
  EXPECT_EQ(parsed_by("lr", "%start s\n%%\nx : x | 'a' ;\ns : x ;\n", "a")["verdict"], "gave-up");
}

TEST(LrEngine, CanIgnorePrecedence) {
  const std::string grammar = "%nonassoc '<'\n%%\ne : e '<' e | 'n' ;\n";
  EXPECT_THAT(run_on(grammar, {"parse", "--engine", "lr", "--text", "n<n<n"}).out,
              HasSubstr("precedence declarations"));
  EXPECT_EQ(run_on(grammar, {"parse", "--engine", "lr", "--text", "n<n<n", "--ignore-precedence"}).exit_code,
            0);
}

TEST(LrType, DecidesWhatPrecedenceRulesOut) {
  for (const std::string engine : {"lr", "earley", "cyk"}) {
    EXPECT_EQ(parsed_by(engine, kMergingLosesInput, "bkkb")["verdict"], "rejected");
    for (const std::string type : {"%define lr.type ielr\n", "%define lr.type canonical-lr\n"}) {
      EXPECT_EQ(parsed_by(engine, type + kMergingLosesInput, "bkkb")["verdict"], "accepted");
    }
  }
}

TEST(LrType, NamesTheProof) {
  const std::string ielr = "%define lr.type ielr\n";
  const std::string canonical = "%define lr.type canonical-lr\n";
  EXPECT_THAT(run_on(ielr + kMergingMakesConflicts, {"ambiguity"}).out, HasSubstr("proof: IELR(1)"));
  EXPECT_THAT(run_on(canonical + kMergingMakesConflicts, {"ambiguity"}).out, HasSubstr("proof: LR(1)"));
}

TEST(LrType, ChangingItAloneCanLoseASentence) {
  const ScratchFolder folder;
  const std::string before =
      folder.write("old.y", std::string("%define lr.type ielr\n") + kMergingLosesInput);
  const Outcome outcome = run_gramprobe({"diff", before, folder.write("new.y", kMergingLosesInput)});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("`b k k b` is no longer accepted"));
}

TEST(LrType, SurvivesConversion) {
  const std::string grammar = "%define lr.type ielr\n" + two_readings("%dprec 2", "%merge <both>");
  const std::string written = run_on(grammar, {"convert", "--to", "bison"}).out;
  for (const char* part : {"%define lr.type ielr", "%glr-parser", "x %dprec 2", "y %merge <both>"}) {
    EXPECT_THAT(written, HasSubstr(part));
  }
}

TEST(GlrParser, LosesNothingAtAConflict) {
  const std::string grammar = std::string("%glr-parser\n") + kNeedsTwoTokens;
  EXPECT_EQ(parsed_by("lr", grammar, "abc")["verdict"], "accepted");
  EXPECT_EQ(parsed_by("lr", grammar, "abb")["expected"].size(), 2U);
  EXPECT_THAT(run_on(grammar, {"ambiguity"}).out, Not(HasSubstr("lost-sentence")));
}

TEST(GlrParser, DprecPicksTheTree) {
  for (const std::string engine : {"auto", "lr", "cyk"}) {
    EXPECT_EQ(parsed_by(engine, two_readings("%dprec 2", "%dprec 1"), "a")["derivation"].dump(), "[1,3]");
    const nlohmann::json second = parsed_by(engine, two_readings("%dprec 1", "%dprec 2"), "a");
    EXPECT_EQ(second["derivation"].dump(), "[2,4]");
    EXPECT_FALSE(second.contains("ambiguous"));
  }
}

TEST(GlrParser, OnlyAnOpenChoiceIsAnAmbiguity) {
  const auto is_reported = [](const std::string& first, const std::string& second) {
    return run_on(two_readings(first, second), {"check"}).out.find("[ambiguity]") != std::string::npos;
  };
  EXPECT_FALSE(is_reported("%dprec 1", "%dprec 2"));
  EXPECT_FALSE(is_reported("%merge <f>", "%merge <f>"));
  EXPECT_TRUE(is_reported("%dprec 1", ""));
  EXPECT_TRUE(is_reported("%dprec 1", "%dprec 1"));
  EXPECT_TRUE(is_reported("%merge <f>", "%merge <g>"));
}

TEST(GlrParser, TriesRivalReductionsOnANonassocErrorOnlyBesideADefaultReduction) {
  const std::string grammar =
      "%glr-parser\n%nonassoc 'a'\n%%\ns : 'a' | 'a' | 'a' x 'a' ;\nx : s | 'a' | x 'b' ;\n";
  EXPECT_EQ(parsed_by("lr", grammar, "aaa")["verdict"], "accepted");
  EXPECT_EQ(parsed_by("lr", "%define lr.type canonical-lr\n" + grammar, "aaa")["verdict"], "rejected");
}

TEST(GlrParser, WarnsWhereBisonWouldStop) {
  EXPECT_THAT(parsed_by("lr", two_readings("", ""), "a")["findings"].dump(),
              HasSubstr("syntax is ambiguous"));
}

}  // namespace
}  // namespace gramprobe::testing
