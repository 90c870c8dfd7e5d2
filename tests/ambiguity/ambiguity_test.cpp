#include "gramprobe/ambiguity/ambiguity.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::UnorderedElementsAre;

struct Finding {
  explicit Finding(const Grammar& source, const AmbiguityOptions& options = {})
      : grammar(source), result(find_ambiguity(Sets(grammar), options)) {}
  explicit Finding(std::string_view text, const AmbiguityOptions& options = {})
      : Finding(testing::grammar_of(text), options) {}

  /// "kind: tokens" for each witness.
  [[nodiscard]] std::vector<std::string> causes() const {
    std::vector<std::string> lines;
    for (const AmbiguityWitness& witness : result.witnesses) {
      lines.push_back(
          fmt::format("{}: {}", name_of(witness.cause.kind), shown_tokens(grammar, witness.tokens)));
    }
    return lines;
  }

  [[nodiscard]] std::string text() const {
    std::string all;
    for (const Diagnostic& diagnostic : ambiguity_diagnostics(grammar, result)) {
      all += diagnostic_text(diagnostic);
    }
    return all;
  }

  Grammar grammar;
  AmbiguityResult result;
};

std::string proof_of(std::string_view text) {
  return Finding(text).result.proof;
}

TEST(Ambiguity, NamesItsProof) {
  EXPECT_EQ(proof_of("S -> a S b | c"), "LL(1)");
  EXPECT_EQ(proof_of("E -> E + a | a"), "LALR(1)");
  EXPECT_EQ(proof_of("S -> a A d | b B d | a B e | b A e\nA -> c A | c\nB -> c B | c"), "LR(1)");
  EXPECT_EQ(proof_of("S -> A b c S | a b d\nA -> a"), "LR(2)");
  EXPECT_EQ(proof_of("S -> A E x | B E y\nA -> a\nB -> a\nE -> ( E ) E | n"), "noncanonical LR");
  EXPECT_EQ(proof_of("S -> a S a | b S b | a | b | ε"), "disjoint alternatives");
  EXPECT_EQ(proof_of("S -> a S b | T\nT -> a T | ε"), "disjoint alternatives");
}

TEST(Ambiguity, NamesTheFamiliarKinds) {
  EXPECT_THAT(Finding("S -> a | b | a").causes(), ElementsAre("duplicate-alternative: a"));
  EXPECT_THAT(Finding("S -> T | a\nT -> S").causes(), ElementsAre("cycle: a"));
  EXPECT_THAT(Finding("S -> A | B\nA -> a | ε\nB -> b | ε").causes(), ElementsAre("empty-twice: ε"));
  EXPECT_THAT(Finding("L -> I L | ε\nI -> a | ε").causes(), ElementsAre("nullable-items: ε"));
  EXPECT_THAT(Finding("E -> E + E | a").causes(), ElementsAre("associativity: a + a + a"));
  EXPECT_THAT(Finding("E -> - E | E ! | a").causes(), ElementsAre("precedence: - a !"));
  EXPECT_THAT(Finding("S -> i S | i S e S | a").causes(), ElementsAre("dangling-else: i i a e a"));
  EXPECT_THAT(Finding("S -> i S T | a\nT -> e S | ε").causes(), ElementsAre("dangling-else: i i a e a"));
  EXPECT_THAT(Finding("S -> A | a b\nA -> a B\nB -> b | c").causes(),
              ElementsAre("overlapping-alternatives: a b"));
  EXPECT_THAT(Finding("S -> A A\nA -> a | ε").causes(), ElementsAre("boundary: a"));
}

TEST(Ambiguity, ReportsEachCauseOnceAndTheShortestFirst) {
  const Finding found("S -> i S | i S e S | E ;\nE -> E + E | E * E | E - E | a");
  std::vector<AmbiguityKind> kinds;
  for (const AmbiguityWitness& witness : found.result.witnesses) {
    kinds.push_back(witness.cause.kind);
    EXPECT_EQ(witness.is_shortest, witness.tokens.size() == 6);
  }
  EXPECT_THAT(kinds, UnorderedElementsAre(AmbiguityKind::Associativity, AmbiguityKind::Precedence,
                                          AmbiguityKind::DanglingElse));
  EXPECT_EQ(kinds.back(), AmbiguityKind::DanglingElse);
}

TEST(Ambiguity, UselessRulesDoNotCount) {
  EXPECT_EQ(proof_of("S -> S a | a | U\nU -> U U | U b\nV -> V V | v"), "LALR(1)");
  EXPECT_EQ(proof_of("%%\ns : s 'a' | 'a' | error s | s error ;"), "LALR(1)");
}

TEST(Ambiguity, ASentenceOfTwoStartRulesIsNoAmbiguity) {
  const Language language = read_language("A -> A x | x\nB -> B x | x", "two.bnf", {.starts = {"A", "B"}});
  EXPECT_EQ(Finding(language.grammar()).result.verdict, AmbiguityVerdict::Unambiguous);
}

TEST(Ambiguity, ShowsADifferenceInsideLoopsWithoutHelperNames) {
  const std::string text = Finding("grammar G;\ns : 'x' 'a'* 'a'* ;").text();
  EXPECT_THAT(text, AllOf(HasSubstr("'a'* > 'a'"), HasSubstr("'a'* > ε")));
  EXPECT_THAT(text, Not(HasSubstr("#")));
}

TEST(Ambiguity, FindsAWitnessThatNoSearchByLengthReaches) {
  const Finding found(
      "S -> A | B\nA -> X A | X\nB -> Y B | Y\nX -> a a a a a a a a a a a T\nY -> a a a a a a a a a a a b c\n"
      "T -> U U\nU -> b | c | d U | U e");
  EXPECT_THAT(found.causes().front(), HasSubstr("a a a a a a a a a a a b c"));
}

TEST(Ambiguity, AWitnessThatIsTooLargeToBuildIsNoProof) {
  std::string text = "S -> A0 B\nB -> b | b\n";
  for (int level = 0; level < 60; ++level) {
    text += fmt::format("A{} -> A{} A{}\n", level, level + 1, level + 1);
  }
  const Finding found(text + "A60 -> a");
  EXPECT_EQ(found.result.verdict, AmbiguityVerdict::Unknown);
  EXPECT_THAT(found.result.limit, HasSubstr("limit"));
}

TEST(Ambiguity, IsTheSameOnAnyNumberOfThreads) {
  constexpr std::string_view kText = "S -> A B | B A c | S S d\nA -> a A b | B c | ε\nB -> b B | a S | c";
  EXPECT_EQ(Finding(kText, {.effort = {.jobs = 1}}).text(), Finding(kText, {.effort = {.jobs = 3}}).text());
}

TEST(Ambiguity, APredicateMakesAWitnessAWarning) {
  const Finding found("grammar G;\ns : {ok()}? a | b ;\na : 'x' ;\nb : 'x' ;");
  EXPECT_EQ(found.result.verdict, AmbiguityVerdict::Ambiguous);
  EXPECT_THAT(found.text(), HasSubstr("warning[ambiguity]"));
}

constexpr std::string_view kDeclared = "%left '+'\n%left '*'\n%%\ne : e '+' e | e '*' e | 'a' ;";

TEST(AmbiguityWithPrecedence, WhatDeclarationsResolveIsNoFinding) {
  const Finding found(kDeclared);
  EXPECT_EQ(found.result.proof, "LALR(1) with precedence");
  EXPECT_THAT(ambiguity_summary(found.grammar, found.result), HasSubstr("`e` are resolved by precedence"));
  EXPECT_THAT(found.result.lost_sentences, IsEmpty());
  EXPECT_EQ(Finding("grammar G;\ne : '-' e | e '*' e | e '+' e | 'a' ;").result.verdict,
            AmbiguityVerdict::Unambiguous);
  EXPECT_EQ(Finding(kDeclared, {.ignore_precedence = true}).result.verdict, AmbiguityVerdict::Ambiguous);
}

TEST(AmbiguityWithPrecedence, WhatTheyLeaveIsFound) {
  EXPECT_THAT(Finding("%left '+'\n%%\ns : 'i' s | 'i' s 'e' s | e ; e : e '+' e | 'a' ;").causes(),
              ElementsAre("dangling-else: 'i' 'i' 'a' 'e' 'a'"));
}

TEST(AmbiguityWithPrecedence, ShowsASentenceThatBisonLoses) {
  constexpr std::string_view kRules = "%%\ns : x 'b' 'c' | 'a' 'b' 'd' ; x : 'a' ;";
  EXPECT_THAT(Finding(kRules).text(),
              HasSubstr("warning[lost-sentence]: Bison's parser rejects `'a' 'b' 'c'`"));
  EXPECT_THAT(Finding("%left 'a' 'b'\n" + std::string(kRules)).text(), HasSubstr("rejects `'a' 'b' 'd'`"));
  EXPECT_THAT(Finding("%nonassoc '<'\n%%\ne : e '<' e | 'a' ;").text(),
              HasSubstr("note[lost-sentence]: `%nonassoc` rejects `'a' '<' 'a' '<' 'a'`"));
}

TEST(AmbiguityWithPrecedence, AllThatDeclarationsLoseIsOneNote) {
  const Finding found(
      "%left '+' '-' '*'\n%precedence 'w'\n%precedence 'x'\n%%\n"
      "e : 'n' | 'w' e | 'w' e 'x' e | e '+' e | e '-' e | e '*' e ;");
  const Diagnostics findings = ambiguity_diagnostics(found.grammar, found.result);
  ASSERT_EQ(findings.size(), 1U);
  EXPECT_EQ(findings[0].severity, Severity::Note);
}

TEST(AmbiguityWithPrecedence, AGlrParserLosesNothingToAConflict) {
  EXPECT_THAT(Finding("%glr-parser\n%%\ns : x 'b' 'c' | 'a' 'b' 'd' ; x : 'a' ;").result.lost_sentences,
              IsEmpty());
}

}  // namespace
}  // namespace gramprobe
