#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/decisions/javacc_judge.hpp"
#include "gramprobe/diff/diff.hpp"
#include "gramprobe/generate/generator.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/parse/input_parser.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::StartsWith;

/// A grammar that reads `r` and the end, with `r` as given.
Language javacc_rule(std::string_view body, std::string_view more = "", std::string_view options = "") {
  return language_of(fmt::format(R"(options {{ {} }}
    PARSER_BEGIN(P) class P {{}} PARSER_END(P)
    TOKEN : {{ <A: "a"> | <B: "b"> | <C: "c"> }}
    void s() : {{}} {{ r() <EOF> }} void r() : {{}} {{ {} }} {})",
                                 options, body, more));
}

ParseOutcome javacc_outcome(const Language& language, const std::string& text) {
  const Sets sets(language.grammar());
  return InputParser(language, sets, {}).parse(Input::from_text(language, make_source("input", text)), {});
}

bool javacc_accepts(const Language& language, const std::string& text) {
  return javacc_outcome(language, text).result.verdict == Verdict::Accepted;
}

/// Each as its severity, notes and help on one line.
std::vector<std::string> javacc_findings(const Language& language) {
  std::vector<std::string> lines;
  for (const Diagnostic& finding : judge_javacc_parser(language, {.scale = 0.05}).findings) {
    std::string line = fmt::format("{}[{}]", name_of(finding.severity), name_of(finding.code));
    for (const Note& note : finding.notes) {
      line += " / " + (note.rows.empty() ? note.text : note.rows.back().back());
    }
    lines.push_back(line + " / " + finding.help);
  }
  return lines;
}

TEST(JavaccParser, ACountSettlesAConflictAsAnOptionOrInPlace) {
  EXPECT_FALSE(javacc_accepts(javacc_rule(R"("a" "b" | "a" "c")"), "ac"));
  EXPECT_TRUE(javacc_accepts(javacc_rule(R"(LOOKAHEAD(2) "a" "b" | "a" "c")"), "ac"));
  EXPECT_TRUE(javacc_accepts(javacc_rule(R"("a" "b" | "a" "c")", "", "LOOKAHEAD = 2;"), "ac"));
}

TEST(JavaccParser, ALoopDoesNotSeeTheLookaheadsOfAChoiceInIt) {
  EXPECT_TRUE(javacc_accepts(javacc_rule(R"((LOOKAHEAD(2) "a" "b")* "a")"), "aba"));
  EXPECT_FALSE(javacc_accepts(javacc_rule(R"((LOOKAHEAD(2) "a" "b" | "c")* "a")"), "aba"));
}

TEST(JavaccParser, AScanIgnoresOtherLookaheadsButForTheirConditions) {
  constexpr std::string_view kOuter = R"(LOOKAHEAD(t() "c") t() "c" | "b")";
  EXPECT_FALSE(
      javacc_accepts(javacc_rule(kOuter, R"(void t() : {} { LOOKAHEAD("a" "c") "a" | "a" "b" })"), "abc"));
  EXPECT_TRUE(javacc_accepts(
      javacc_rule(kOuter, R"(void t() : {} { LOOKAHEAD({ getToken(2).kind == C }) "a" | "a" "b" })"), "abc"));
}

TEST(JavaccParser, AnUnknownConditionGoesBothWaysAndIsTold) {
  const Language language = javacc_rule(R"((LOOKAHEAD({ f() }) "a" "b" | "a")+)");
  const ParseOutcome outcome = javacc_outcome(language, "aaba");
  EXPECT_EQ(outcome.result.verdict, Verdict::Accepted);
  EXPECT_THAT(outcome.findings, ElementsAre(::testing::Field(&Diagnostic::code, Code::Predicate)));
  EXPECT_EQ(javacc_outcome(language, std::string(200, 'a') + "c").result.verdict, Verdict::Rejected);
  EXPECT_EQ(Oracle(language).judge_text("ab"), Validity::Unknown);
}

TEST(JavaccParser, ARejectionIsWithheldWhereCodeMayReadTokens) {
  const Language language = javacc_rule(R"("a" rest() | "b")", "JAVACODE void rest() { getNextToken(); }");
  EXPECT_EQ(javacc_outcome(language, "ac").result.verdict, Verdict::GaveUp);
  EXPECT_EQ(javacc_outcome(language, "bc").result.verdict, Verdict::Rejected);
  EXPECT_EQ(Oracle(language).judge_text("ac"), Validity::Unknown);
}

TEST(JavaccParser, ALoopOverTheEndStopsOnlyByItsCode) {
  EXPECT_TRUE(javacc_accepts(javacc_rule(R"(("a" | <EOF> { return; })*)"), "aa"));
  EXPECT_EQ(javacc_outcome(javacc_rule(R"(("a" | <EOF>)*)"), "aa").result.verdict, Verdict::GaveUp);
}

TEST(JavaccLabels, LostInputAndTextThatIsNeverReadGetNone) {
  const Oracle lossy(javacc_rule(R"("a" "b" | "a" "c")"));
  EXPECT_EQ(lossy.judge_text("ab"), Validity::Valid);
  EXPECT_EQ(lossy.judge_text("ac"), Validity::Unknown);
  EXPECT_EQ(lossy.judge_text("abc"), Validity::Invalid);
  const Oracle open(javacc_rule(R"("a" "b")").started_at({"r"}));
  EXPECT_EQ(open.judge_text("abc"), Validity::Unknown);
  EXPECT_EQ(open.judge_text("ab?"), Validity::Unknown);
  EXPECT_EQ(open.judge_text("a?"), Validity::Invalid);
}

TEST(JavaccLabels, ValidInputIsNotLostAndAvoidsUnknownCode) {
  const Oracle oracle(javacc_rule(R"("a" "b" | "a" "c" | "b" (LOOKAHEAD({ f() }) "b" | "c"))"));
  const Generator generator(oracle);
  Random random(1);
  TestInput input;
  for (int count = 0; count < 20; ++count) {
    ASSERT_TRUE(generator.valid(random, input));
    EXPECT_EQ(input.text, "ab");
  }
}

TEST(JavaccLabels, AnActionThatMayThrowLeavesValidInputInDoubt) {
  const Oracle oracle(javacc_rule(R"("a" { if (x) throw new E(); } | "b" { throw new E(); } | "c")"));
  EXPECT_EQ(oracle.judge_text("a"), Validity::Unknown);
  EXPECT_EQ(oracle.judge_text("aa"), Validity::Invalid);
  EXPECT_TRUE(javacc_accepts(oracle.language(), "a"));
  EXPECT_FALSE(javacc_accepts(oracle.language(), "b"));
}

TEST(JavaccJudge, ACountThatIsTooSmallLosesInputInSilence) {
  EXPECT_THAT(javacc_findings(javacc_rule(R"(LOOKAHEAD(2) "a" "a" "a" "b" | "a" "a" "a" "c")")),
              ElementsAre(AllOf(StartsWith("error[lost-sentence] / aaac / JavaCC does not warn"),
                                HasSubstr("`LOOKAHEAD(4)`"))));
  EXPECT_THAT(javacc_findings(javacc_rule(R"(LOOKAHEAD(4) "a" "a" "a" "b" | "a" "a" "a" "c")")), IsEmpty());
}

TEST(JavaccJudge, AnEmptyLastAlternativeConflictsWithWhatFollowsInSilence) {
  EXPECT_THAT(javacc_findings(javacc_rule(R"(t() "a" "c")", R"(void t() : {} { "a" "b" | {} })")),
              ElementsAre(AllOf(StartsWith("error[lost-sentence] / ac / JavaCC does not warn"),
                                HasSubstr("`LOOKAHEAD(2)`"))));
}

TEST(JavaccJudge, NoCountIsSuggestedWhereNoneDecides) {
  EXPECT_THAT(javacc_findings(javacc_rule(R"("a" | "a" "b")")),
              ElementsAre(AllOf(HasSubstr("no count of tokens decides"), Not(HasSubstr("does not warn")))));
  EXPECT_THAT(javacc_findings(javacc_rule(R"(("a")+ "b" | ("a")+ "c")")),
              ElementsAre(HasSubstr("the search went no further")));
}

TEST(JavaccJudge, ADanglingElseIsAWarningUntilItIsSettled) {
  EXPECT_THAT(javacc_findings(javacc_rule(R"("a" r() ["b" r()] | "c")")),
              ElementsAre(StartsWith("warning[ll1-conflict]")));
  EXPECT_THAT(javacc_findings(javacc_rule(R"("a" r() [LOOKAHEAD(1) "b" r()] | "c")")), IsEmpty());
}

TEST(JavaccJudge, AWrittenExpansionMayNarrowTheRulesOnPurpose) {
  const Language language =
      javacc_rule(R"(LOOKAHEAD(t()) "a" ("b" | "c") | "b")", R"(void t() : {} { "a" "b" })");
  EXPECT_THAT(javacc_findings(language), ElementsAre(StartsWith("warning[lost-sentence] / ac")));
  EXPECT_THAT(lint(language, Sets(language.grammar())), IsEmpty());
}

TEST(JavaccJudge, ALookaheadAtNoChoiceAsksForTheEnd) {
  EXPECT_THAT(javacc_findings(javacc_rule(R"(LOOKAHEAD(2) "a" "b")")),
              ElementsAre(StartsWith("error[lost-sentence] / ab")));
}

TEST(JavaccJudge, WhatJavaccRefusesIsAnErrorAndIsParsedByTheRules) {
  const Language language = javacc_rule(R"(r() "a" | "b")");
  EXPECT_THAT(javacc_findings(language), ElementsAre(StartsWith("error[left-recursion]")));
  EXPECT_TRUE(javacc_accepts(language, "baa"));
  EXPECT_THAT(javacc_findings(javacc_rule(R"([ ["a"] ])")), ElementsAre(StartsWith("error[ll1-conflict]")));
}

TEST(JavaccDiff, ALookaheadAloneLosesOrGainsInput) {
  const Language before = javacc_rule(R"(LOOKAHEAD(2) "a" "b" | "a" "c")");
  const Comparison comparison = diff_grammars(before, javacc_rule(R"("a" "b" | "a" "c")"), {}).languages;
  EXPECT_THAT(comparison.removed, ElementsAre(::testing::Field(&Difference::text, "ac")));
  EXPECT_THAT(diff_grammars(javacc_rule(R"("a" "b" | "a" "c")"), before, {}).languages.added,
              ElementsAre(::testing::Field(&Difference::text, "ac")));
  EXPECT_EQ(diff_grammars(before, before, {}).languages.verdict, LanguageVerdict::Same);
}

}  // namespace
}  // namespace gramprobe::testing
