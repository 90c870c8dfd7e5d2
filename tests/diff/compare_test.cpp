#include "gramprobe/diff/compare.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using testing::language_of;
using Kind = DifferenceCause::Kind;

Comparison compared(std::string_view before, std::string_view after, const CompareOptions& options = {}) {
  return compare_languages(language_of(before), language_of(after), options);
}

std::vector<std::string> texts(const std::vector<Difference>& differences) {
  std::vector<std::string> all;
  for (const Difference& difference : differences) {
    all.push_back(difference.text.value_or("(no text)"));
  }
  return all;
}

constexpr std::string_view kSums = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

TEST(CompareProofs, NamesOrderDuplicatesAndUselessRulesDoNotCount) {
  EXPECT_EQ(
      compared(kSums, "X -> Y | X + Y | Y | X Dead\nZ -> id | ( X )\nY -> Z | Y * Z\nDead -> Dead q").proof,
      "equal up to renaming and order");
}

TEST(CompareProofs, RemovingLeftRecursionKeepsTheLanguage) {
  EXPECT_EQ(
      compared(kSums, "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id").proof,
      "induction over the rules");
}

TEST(CompareProofs, FlatteningOperatorsKeepsTheLanguage) {
  EXPECT_EQ(compared(kSums, "E -> E + E | E * E | ( E ) | id").verdict, LanguageVerdict::Same);
}

TEST(CompareProofs, ARuleMayChangeIfNoContextShowsIt) {
  EXPECT_EQ(compared(kSums, "E -> E + T | T\nT -> T * E | F\nF -> ( E ) | id").verdict,
            LanguageVerdict::Same);
}

TEST(CompareProofs, LeftFactoringThroughARuleKeepsTheLanguage) {
  EXPECT_EQ(compared("S -> A x | a y | ( S )\nA -> a | b", "S -> a R | A z | b x | ( S )\nR -> x | y\nA -> A")
                .verdict,
            LanguageVerdict::Same);
}

TEST(CompareProofs, SimpleGrammarsAreDecidedThoughNoRulesCorrespond) {
  EXPECT_EQ(compared("S -> a X\nX -> b | a X b", "P -> a b | a P b").verdict, LanguageVerdict::Same);
  EXPECT_EQ(compared("S -> a S b b | c", "P -> a Q b | c\nQ -> a Q b b | c b").proof, "bisimulation");
}

TEST(CompareProofs, RegularGrammarsAreDecidedWhicheverWayTheyLean) {
  EXPECT_EQ(compared("S -> a T | ε\nT -> b S", "P -> Q b | ε\nQ -> P a").verdict, LanguageVerdict::Same);
}

TEST(CompareProofs, AnAddedAlternativeIsProvedToLoseNothing) {
  const Comparison result = compared(kSums, "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id | - F");
  EXPECT_TRUE(result.is_superset);
  EXPECT_THAT(texts(result.added), ElementsAre("- id"));
}

TEST(CompareProofs, WithoutAProofTheAnswerIsUnknown) {
  const Comparison result =
      compared("S -> a S b S | b S a S | ε", "P -> a B | b A | ε\nA -> a P | b A A\nB -> b P | a B B",
               {.effort = {.scale = 0.05}});
  EXPECT_EQ(result.verdict, LanguageVerdict::Unknown);
  EXPECT_GE(result.searched_length, 4U);
}

TEST(CompareExamples, EachCauseGetsItsShortestSentenceAndItsLine) {
  const Comparison result =
      compared("S -> do E | let id\nE -> id\n  | ( E )\n  | E ?", "S -> do E | var id\nE -> id | ( E )");
  EXPECT_THAT(texts(result.removed), ElementsAre("let id", "do id ?"));
  EXPECT_THAT(texts(result.added), ElementsAre("var id"));
  EXPECT_EQ(result.removed[1].cause.rule, "E");
  EXPECT_EQ(result.removed[1].cause.place.start().line, 4U);
}

TEST(CompareExamples, RulesThatWereOnlyRewrittenAreNotBlamed) {
  const Comparison result =
      compared("S -> A | B\nA -> a Tail\nTail -> x Tail | ε\nB -> C | D\nC -> c C | c\nD -> d D | d",
               "S -> A\n  | z B\nA -> A x | a\nB -> C | D\nC -> C c | c\nD -> D d | d");
  ASSERT_EQ(result.removed.size(), 1U);
  EXPECT_EQ(result.removed[0].cause.rule, "S");
}

TEST(CompareExamples, AChangeThatShowsInOneContextOnlyIsFound) {
  const Comparison result = compared("S -> A | b | x y z A\nA -> a | b", "S -> A | b | x y z A\nA -> a");
  EXPECT_THAT(texts(result.removed), ElementsAre("x y z b"));
}

TEST(CompareExamples, ADifferenceFarBeyondEnumerationIsFound) {
  const auto nested = [](int levels, std::string_view last) {
    std::string text;
    for (int level = 0; level < levels; ++level) {
      text += fmt::format("R{0} -> a R{1} | b R{1}\n", level, level + 1);
    }
    return text + fmt::format("R{} -> {}\n", levels, last);
  };
  const Comparison result = compared(nested(300, "a | b"), nested(300, "a"));
  ASSERT_EQ(result.removed.size(), 1U);
  EXPECT_EQ(result.removed[0].tokens.size(), 301U);
}

TEST(CompareExamples, ThreadsChangeNothing) {
  const auto run = [](unsigned jobs) {
    const Comparison result =
        compared(kSums, "E -> T + E | T | E ,\nT -> F * F | F\nF -> ( T ) | id", {.effort = {.jobs = jobs}});
    return std::tuple(texts(result.removed), texts(result.added), result.checked);
  };
  EXPECT_EQ(run(1), run(4));
}

TEST(CompareStarts, StartRulesArePairedByName) {
  const auto starts = [](std::string_view text, std::vector<std::string> names) {
    return read_language(text, "inline", {.starts = std::move(names)});
  };
  EXPECT_EQ(
      compare_languages(starts("A -> a\nB -> b", {"A", "B"}), starts("B -> b\nA -> a", {"B", "A"})).verdict,
      LanguageVerdict::Same);
  EXPECT_EQ(
      compare_languages(starts("A -> a\nB -> b", {"A", "B"}), starts("A -> b\nB -> a", {"A", "B"})).verdict,
      LanguageVerdict::Different);
  const Comparison added =
      compare_languages(starts("A -> a", {"A"}), starts("A -> a\nB -> a | b", {"A", "B"}));
  EXPECT_THAT(texts(added.added), ElementsAre("b"));
  EXPECT_EQ(added.added.at(0).cause.kind, Kind::Start);
}

TEST(CompareTokens, QuotesAndAliasesNameOneToken) {
  EXPECT_EQ(compared("%token ID\n%token PLUS \"+\"\n%%\ne: e PLUS ID | ID;", "e -> e '+' ID | ID").verdict,
            LanguageVerdict::Same);
  EXPECT_EQ(compared("S -> \"if\" x", "S -> if x").verdict, LanguageVerdict::Same);
}

TEST(CompareTokens, WithoutDefinitionsARenamedTokenIsAnotherToken) {
  EXPECT_EQ(compared("S -> id", "S -> name").verdict, LanguageVerdict::Different);
}

TEST(CompareTokens, ARenamedTokenWithTheSamePatternIsTheSame) {
  const Comparison result =
      compared("%token id /[a-z]+/\nS -> id '=' id", "%token name /[a-z][a-z]*/\nS -> name '=' name");
  EXPECT_EQ(result.verdict, LanguageVerdict::Same);
  EXPECT_EQ(result.basis, ComparedAs::Text);
}

TEST(CompareTokens, ANewKeywordTakesAnIdentifierAway) {
  const Comparison result =
      compared("%token id /[a-z]+/\nS -> id '=' id", "%token id /[a-z]+/\nS -> id '=' id | 'await' id");
  EXPECT_THAT(texts(result.removed), ElementsAre(HasSubstr("await")));
  EXPECT_EQ(result.removed.at(0).cause.kind, Kind::Token);
  EXPECT_EQ(result.added.at(0).cause.kind, Kind::Rule);
}

TEST(CompareTokens, AKeywordThatMayStillBeANameLosesNothing) {
  EXPECT_TRUE(compared("%token id /[a-z]+/\nS -> id '=' id",
                       "%token id /[a-z]+/\nS -> N '=' N | 'await' N\nN -> id | 'await'")
                  .is_superset);
}

TEST(CompareTokens, AChangedPatternCounts) {
  const Comparison result = compared("%token n /[0-9]+/\nS -> n", "%token n /0|[1-9][0-9]*/\nS -> n");
  EXPECT_THAT(texts(result.removed), Contains(::testing::StartsWith("0")));
  EXPECT_THAT(result.added, IsEmpty());
}

TEST(CompareTokens, ALongerOperatorBreaksUpTightText) {
  const Comparison result =
      compared("%token n /[0-9]/\nE -> n | '-' E", "%token n /[0-9]/\nE -> n | '-' E | n '--'");
  EXPECT_THAT(texts(result.removed), ElementsAre(::testing::StartsWith("--")));
}

TEST(CompareTokens, SkippedTextCounts) {
  const std::string rules = "%token n /[0-9]/\nS -> n n\n";
  EXPECT_THAT(texts(compared("%skip /#[a-z]*;/\n%skip / /\n" + rules, "%skip / /\n" + rules).removed),
              Contains(HasSubstr("#")));
  EXPECT_EQ(compared("%skip /[ \\t]+/\n" + rules, "%skip /[\\t ]/\n" + rules).verdict, LanguageVerdict::Same);
}

TEST(CompareTokens, NestedCommentsDoNotStandInTheWayOfAProof) {
  const std::string comment = "C: '/*' (C | .)*? '*/' -> skip;";
  EXPECT_EQ(compared("grammar G; s: N; N: [0-9];" + comment, "grammar G; s: M; M: [0-9];" + comment).verdict,
            LanguageVerdict::Same);
  EXPECT_EQ(
      compared("grammar G; s: N; N: [0-9];" + comment, "grammar G; s: N; N: [0-9]; C: '/*' .*? '*/' -> skip;")
          .verdict,
      LanguageVerdict::Different);
}

TEST(CompareTokens, CharacterClassesMayBeCutInOtherWays) {
  const auto abnf = [](std::string_view text) { return read_language(text, "inline.abnf"); };
  EXPECT_EQ(compare_languages(abnf("n = 1*%x30-39\n"), abnf("n = d *d\nd = %x30 / %x31-39\n")).verdict,
            LanguageVerdict::Same);
  EXPECT_THAT(texts(compare_languages(abnf("n = 1*%x30-39\n"), abnf("n = 1*%x30-38\n")).removed),
              ElementsAre("9"));
  EXPECT_THAT(texts(compare_languages(abnf("n = \"a\" \"+\"\n"), language_of("n -> 'a' '+'")).removed),
              Contains("A+"));
}

TEST(CompareTokens, SkippingWhatACharacterLevelGrammarDoesNotIsOneCause) {
  const Comparison result =
      compare_languages(read_language("s = \"(\" s \")\" / \"1\" / \"2\" \"3\"\n", "inline.abnf"),
                        language_of("S -> '(' S ')' | '1' | '2' '3'"));
  ASSERT_EQ(result.added.size(), 1U);
  EXPECT_EQ(result.added[0].cause.kind, Kind::Token);
}

TEST(ComparePrecedence, NonassocLosesSentences) {
  constexpr std::string_view kLeft = "%left '<'\n%%\ne: e '<' e | 'n';";
  constexpr std::string_view kNonassoc = "%nonassoc '<'\n%%\ne: e '<' e | 'n';";
  const Comparison result = compared(kLeft, kNonassoc);
  EXPECT_THAT(texts(result.removed), ElementsAre("n < n < n"));
  EXPECT_EQ(result.removed.at(0).cause.kind, Kind::Precedence);
  EXPECT_EQ(compared(kNonassoc, "e -> n '<' n | n").verdict, LanguageVerdict::Same);
  EXPECT_EQ(compared(kLeft, kNonassoc, {.ignore_precedence = true}).verdict, LanguageVerdict::Same);
}

}  // namespace
}  // namespace gramprobe
