#include "gramprobe/diff/diff.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using testing::language_of;
using ::testing::Not;

GrammarDiff diff_of(std::string_view before, std::string_view after,
                    const std::vector<std::string>& required = {}) {
  return diff_grammars(language_of(before), language_of(after), {.required = diff_requirements(required)});
}

std::vector<std::string> codes(const GrammarDiff& diff) {
  std::vector<std::string> all;
  for (const Diagnostic& finding : diff_diagnostics(diff)) {
    all.push_back(std::string(name_of(finding.severity)) + " " + std::string(name_of(finding.code)));
  }
  return all;
}

TEST(Diff, MovedPrecedenceChangesTreesButNoSentence) {
  constexpr std::string_view kBefore = "%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | 'n';";
  constexpr std::string_view kAfter = "%left '*'\n%left '+'\n%%\ne: e '+' e | e '*' e | 'n';";
  const GrammarDiff diff = diff_of(kBefore, kAfter);
  EXPECT_EQ(diff.languages.verdict, LanguageVerdict::Same);
  ASSERT_THAT(diff.trees, Not(IsEmpty()));
  EXPECT_EQ(diff.trees[0].tokens.size(), 5U);
  EXPECT_THAT(codes(diff), ::testing::Each("warning tree-changed"));
  EXPECT_TRUE(has_errors(diff_diagnostics(diff_of(kBefore, kAfter, {"trees"}))));
}

/// The inputs on which a GLR parser newly stops, when the alternatives of `s` change.
std::vector<std::string> stopped_by(std::string_view before, std::string_view after) {
  const auto grammar = [](std::string_view alternatives) {
    return fmt::format("%glr-parser\n%%\nt : '(' s ')' ;\ns : {} ;\nx : 'a' | 'b' ;\ny : 'a' ;\nz : 'a' ;",
                       alternatives);
  };
  const GrammarDiff diff = diff_of(grammar(before), grammar(after));
  std::vector<std::string> texts;
  for (const Difference& loss : diff.languages.removed) {
    EXPECT_EQ(loss.cause.kind, DifferenceCause::Kind::Ambiguity);
    EXPECT_EQ(loss.cause.rule, "s");
    texts.push_back(shown_tokens(diff.before.grammar(), loss.tokens));
  }
  EXPECT_EQ(has_errors(diff_diagnostics(diff)), !texts.empty());
  return texts;
}

TEST(Diff, InputAtWhichTheNewGlrParserStopsIsLost) {
  const auto is_the_loss = ElementsAre("'(' 'a' ')'");
  EXPECT_THAT(stopped_by("x %dprec 1 | y %dprec 2", "x %dprec 1 | y"), is_the_loss);
  EXPECT_THAT(stopped_by("x %merge <f> | y %merge <f>", "x | y %merge <f>"), is_the_loss);
  EXPECT_THAT(stopped_by("x", "x | y"), is_the_loss);
}

TEST(Diff, AnAmbiguityThatIsSettledOrOldIsNoLoss) {
  EXPECT_THAT(stopped_by("x", "x %dprec 1 | y %dprec 2"), IsEmpty());
  EXPECT_THAT(stopped_by("x | y", "x | y | z"), IsEmpty());
  // Whether Bison compares the two lower ones depends on the order in which it finds them.
  EXPECT_THAT(stopped_by("x", "x %dprec 2 | y %dprec 1 | z %dprec 1"), IsEmpty());
}

TEST(Diff, NamingTheEndCanCostTheParserInput) {
  EXPECT_THAT(codes(diff_of("%%\ns : 'a' | 'b' ;", "%%\ns : 'a' | 'b' | 'a' YYEOF 'b' ;")),
              ElementsAre("error sentence-lost"));
}

TEST(Diff, ReorderedAntlrOperatorsChangeTrees) {
  EXPECT_THAT(
      codes(diff_of("grammar G; e: e '*' e | e '+' e | 'n';", "grammar G; e: e '+' e | e '*' e | 'n';")),
      Contains("warning tree-changed"));
}

TEST(Diff, ASentenceThatMovesToAnotherRuleHasAnotherTree) {
  const GrammarDiff diff = diff_of("S -> A | B\nA -> a | c\nB -> b", "S -> A | B\nA -> a\nB -> b | c");
  EXPECT_THAT(codes(diff), ElementsAre("warning tree-changed"));
}

TEST(Diff, RenamingAndSplittingOffRulesChangesNoTree) {
  EXPECT_THAT(codes(diff_of("E -> E + id | id", "Sum -> Sum Op Atom | Atom\nOp -> +\nAtom -> id")),
              Not(Contains("warning tree-changed")));
}

TEST(Diff, ConflictsAreNewOrGone) {
  constexpr std::string_view kFactored = "S -> a R\nR -> b | c";
  constexpr std::string_view kClashing = "S -> a b | a c";
  EXPECT_THAT(codes(diff_of(kFactored, kClashing)), ElementsAre("warning new-conflict"));
  EXPECT_THAT(codes(diff_of(kFactored, kClashing, {"ll1"})), ElementsAre("error new-conflict"));
  EXPECT_THAT(codes(diff_of(kClashing, kFactored)), ElementsAre("note conflict-gone"));
}

TEST(Diff, ARewordedConflictIsNotNew) {
  EXPECT_THAT(diff_of("S -> a b | a c", "S -> a b | a c d").conflicts.added, IsEmpty());
}

TEST(Diff, BisonGrammarsHearOfAmbiguitiesButNotOfLl1Conflicts) {
  constexpr std::string_view kPlain = "%%\ne: e '+' 'n' | 'n';";
  constexpr std::string_view kAmbiguous = "%%\ne: e '+' e | 'n';";
  EXPECT_THAT(codes(diff_of(kPlain, kAmbiguous)), ElementsAre("warning new-ambiguity"));
  EXPECT_THAT(codes(diff_of(kAmbiguous, kPlain)), ElementsAre("note ambiguity-gone"));
}

TEST(Diff, AnOldAmbiguityIsNotNewInAGainedSentence) {
  EXPECT_THAT(diff_of("%%\ne: e '+' e | 'n' 'n';", "%%\ne: e '+' e | 'n' 'n' | 'm';").ambiguities.added,
              IsEmpty());
}

TEST(Diff, RequiringASupersetFailsOnlyOnLosses) {
  EXPECT_THAT(codes(diff_of("S -> a", "S -> a | b", {"superset"})), ElementsAre("note sentence-gained"));
  EXPECT_THAT(codes(diff_of("S -> a | b", "S -> a", {"superset"})), ElementsAre("error sentence-lost"));
}

}  // namespace
}  // namespace gramprobe
