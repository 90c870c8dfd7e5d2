#include "gramprobe/lr_conflicts/judge.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lr_conflicts/rejected_sentences.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using Status = Conclusion::Status;

struct Judged : LrJudgement {
  explicit Judged(std::string_view source, std::string_view rule = {}, const Effort& effort = {.scale = 0.1})
      : language(testing::language_of(source)) {
    const std::optional<Symbol> only = rule.empty() ? std::nullopt : language.grammar().find(rule);
    LrJudgement::operator=(examine_lr_parser(language, Sets(language.grammar()), effort,
                                             only ? std::optional(only->nonterminal()) : std::nullopt));
    for (const Diagnostic& finding : verdict.findings) {
      text += diagnostic_text(finding);
      severities.push_back(finding.severity);
    }
  }

  Language language;
  std::string text;
  std::vector<Severity> severities;
};

constexpr std::string_view kTwoTokens = "%%\ns : x 'b' 'c' | 'a' 'b' 'd' ;\nx : 'a' ;";
constexpr std::string_view kDanglingElse = "%%\ns : 'i' s | 'i' s 'e' s | 'x' ;";
constexpr std::string_view kTwice = "%%\ns : x | y ;\nx : 'a' ;\ny : 'a' ;";
constexpr std::string_view kMerged =
    "%%\ns : 'a' x 'p' | 'a' y 'q' | 'b' y 'p' | 'b' x 'q' ;\nx : 'k' ;\ny : 'k' ;";
constexpr std::string_view kTwoLosses =
    "%%\ns : e ';' | t 'n' ';' ;\ne : 'n' | e '[' e ']' | e '<' 'n' ;\nt : 'n' '[' ']' | 'n' '<' '>' ;";

Judged declared(std::string_view declarations, std::string_view rules) {
  return Judged(fmt::format("{}\n{}", declarations, rules));
}

TEST(LrConflicts, NamesAnActionInMidRuleAndMovesIt) {
  const Judged judged("%%\ns : 'n' { enter(); } '=' '1' | 'n' '=' 'n' ;");
  EXPECT_THAT(judged.text, AllOf(HasSubstr("an action in the middle of a rule; 2 tokens"),
                                 HasSubstr("move the action after `'='`"), Not(HasSubstr("$@"))));
  EXPECT_TRUE(judged.groups.at(0).evidence.lost);
}

TEST(LrConflicts, PointsAtTheWholeAction) {
  const Judged judged("%%\ns : 'n' { enter(); } '=' '1' | 'n' '=' 'n' ;");
  EXPECT_EQ(judged.verdict.findings.at(0).place().text(), "{ enter(); }");
}

TEST(LrConflicts, ARuleShiftsTheEndLikeAnyToken) {
  const Judged judged = declared("%token END 0 %expect 1", "%%\ns : 'a' | 'a' END ;");
  EXPECT_EQ(judged.verdict.status, Status::Holds);
  EXPECT_EQ(judged.shift_reduce, 1U);
  EXPECT_EQ(judged.reduce_reduce, 0U);
  EXPECT_EQ(judged.groups.at(0).cause, LrCause::Ambiguity);
  EXPECT_THAT(judged.groups.at(0).tokens, ElementsAre(kEndOfInput));
  EXPECT_THAT(judged.text, HasSubstr("cannot choose on `END`: shift, or reduce"));
  EXPECT_THAT(declared("%token END 0 %left 'a' END", "%%\ns : 'a' | 'a' END ;").text, IsEmpty());
}

TEST(LrConflicts, AnAlternativeThatGoesOnAfterTheEndStillCostsInput) {
  const Judged judged("%%\ns : 'a' | 'a' YYEOF 'b' ;");
  EXPECT_EQ(judged.shift_reduce, 1U);
  EXPECT_THAT(judged.text, HasSubstr("rejects the valid input `a`"));
}

TEST(LrConflicts, MergedStatesAreCuredByIelr) {
  EXPECT_EQ(Judged(kMerged).groups.at(0).cause, LrCause::MergedStates);
  EXPECT_EQ(Judged(kMerged).groups.at(0).reduce_reduce, 2U);
  EXPECT_THAT(Judged(kMerged).text, HasSubstr("%define lr.type ielr"));
  EXPECT_THAT(declared("%define lr.type ielr", kMerged).text, IsEmpty());
}

TEST(LrConflicts, SaysHowManyTokensDecideAndInlines) {
  const Judged judged(kTwoTokens);
  EXPECT_EQ(judged.groups.at(0).deciding_tokens, 2U);
  EXPECT_THAT(judged.text, AllOf(HasSubstr("write out the alternatives of `x`"), Not(HasSubstr("%prec"))));
}

TEST(LrConflicts, ClaimsNoNumberOfTokensWhereNoneDecides) {
  const Judged judged("%%\ns : x l 'c' | y l 'd' ;\nx : 'a' ;\ny : 'a' ;\nl : 'b' | l 'b' ;");
  EXPECT_EQ(judged.groups.at(0).cause, LrCause::Unknown);
  EXPECT_TRUE(judged.groups.at(0).evidence.lost);
}

TEST(LrConflicts, FindsTheLossOfEachConflictWithAnySeed) {
  const Judged judged(kTwoLosses);
  std::vector<std::string> lost;
  for (const LrConflictGroup& group : judged.groups) {
    lost.push_back(shown_tokens(judged.language.grammar(), group.evidence.lost.value().tokens));
  }
  EXPECT_THAT(lost, ElementsAre("'n' '[' 'n' ']' ';'", "'n' '<' 'n' ';'"));
  EXPECT_EQ(Judged(kTwoLosses, {}, {.seed = 7, .scale = 0.1}).text, judged.text);
}

TEST(LrConflicts, AHarmlessConflictIsNotBlamedForAnothersLoss) {
  const Judged judged("%expect 2\n%%\ns : 'i' s | 'i' s 'e' s | x 'b' 'c' | 'a' 'b' 'd' ;\nx : 'a' ;");
  EXPECT_THAT(judged.severities, ElementsAre(Severity::Warning, Severity::Note));
  EXPECT_EQ(judged.verdict.status, Status::Holds);
}

TEST(LrConflicts, SaysWhyADeclarationDoesNotApply) {
  EXPECT_THAT(Judged("%left '+' '-'\n%%\ne : e op e | 'n' ;\nop : '+' | '-' ;").text,
              AllOf(HasSubstr("has no token"), HasSubstr("write out the alternatives of `op`")));
  EXPECT_THAT(Judged("%right '?'\n%%\ne : e '?' e ':' e | 'n' ;").text,
              AllOf(HasSubstr("its last token, `':'`"), HasSubstr("add `%prec '?'`")));
  EXPECT_THAT(Judged("%left '-'\n%%\ne : '-' e | e '!' | 'n' ;").text,
              HasSubstr("the lookahead `'!'` has none"));
  EXPECT_THAT(Judged("%precedence '+'\n%%\ne : e '+' e | 'n' ;").text,
              AllOf(HasSubstr("no associativity"), HasSubstr("`%left` in place of")));
}

TEST(LrConflicts, TheOperatorsOfARuleAreOneFinding) {
  const Judged judged("%%\ne : e '+' e | e '*' e | 'n' ;");
  ASSERT_EQ(judged.groups.size(), 1U);
  EXPECT_EQ(judged.groups[0].shift_reduce, 4U);
  EXPECT_THAT(judged.text, HasSubstr("declare `%left '+' '*'`"));
  EXPECT_EQ(Judged("%%\ne : 'n' | sum ;\nsum : e '+' e | e '*' e ;").groups.size(), 1U);
}

TEST(LrConflicts, ADanglingElseKeepsItsShift) {
  EXPECT_THAT(Judged(kDanglingElse).text, AllOf(HasSubstr("has two trees"), HasSubstr("`%precedence 'e'`")));
}

TEST(LrConflicts, AGlrParserLosesNothing) {
  const Judged judged = declared("%glr-parser\n%expect 1", kTwoTokens);
  EXPECT_THAT(judged.severities, ElementsAre(Severity::Note));
  EXPECT_FALSE(judged.groups.at(0).evidence.lost);
}

TEST(LrConflicts, ShowsAConflictOfErrorRecovery) {
  EXPECT_THAT(Judged("%%\ns : 'a' | x ';' ;\nx : error | error ';' ;").text, HasSubstr("go through `error`"));
}

TEST(LrConflicts, HoldsOnlyIfBisonIsContent) {
  EXPECT_THAT(Judged(kDanglingElse).severities, ElementsAre(Severity::Error));
  EXPECT_EQ(declared("%expect 1", kDanglingElse).verdict.status, Status::Holds);
  EXPECT_EQ(declared("%expect 2", kDanglingElse).verdict.status, Status::Fails);
  EXPECT_THAT(declared("%expect 2", kDanglingElse).severities, ElementsAre(Severity::Note, Severity::Error));
  EXPECT_EQ(declared("%expect-rr 1", kTwice).verdict.status, Status::Fails);
  EXPECT_EQ(declared("%glr-parser\n%expect-rr 1", kTwice).verdict.status, Status::Holds);
  EXPECT_EQ(declared("%glr-parser\n%expect 0", kTwice).verdict.status, Status::Fails);
}

TEST(LrConflicts, TheExpectOfAnAlternativeIsAFurtherTest) {
  EXPECT_EQ(Judged("%%\ne : e '+' e %expect 1 | 'n' ;").verdict.status, Status::Fails);
  EXPECT_EQ(Judged("%expect 1\n%%\ne : e '+' e %expect 1 | 'n' ;").verdict.status, Status::Holds);
  EXPECT_EQ(Judged("%expect 1\n%%\ne : e '+' e | 'n' %expect 1 ;").verdict.status, Status::Fails);
  EXPECT_EQ(Judged("%expect 1\n%%\ne : 'n' {} %expect 1 'a' | 'n' 'a' 'c' ;").verdict.status, Status::Holds);
  EXPECT_EQ(Judged("%expect 1\n%%\ne : 'n' {} 'a' %expect 1 | 'n' 'a' 'c' ;").verdict.status, Status::Fails);
}

TEST(LrConflicts, TheSubjectOutlastsOtherEdits) {
  EXPECT_EQ(Judged("%%\ns : 'n' {} '=' | 'n' '=' 'n' ;").verdict.findings.at(0).subject,
            Judged("%%\ns : 'z' {} 'z'\n| 'n' '=' 'n' | 'n' {} '=' ;").verdict.findings.at(0).subject);
}

TEST(LrConflicts, OneRuleNarrowsTheFindingsButNotTheVerdict) {
  const Judged judged("%%\ns : e | 'z' ;\ne : e '+' e | 'n' ;", "s");
  EXPECT_THAT(judged.groups, IsEmpty());
  EXPECT_EQ(judged.verdict.status, Status::Fails);
}

TEST(LrConflicts, AnotherNotationGetsAPlainTable) {
  EXPECT_THAT(Judged("E -> E + E | a").text, AllOf(HasSubstr("an LALR(1) parser"), Not(HasSubstr("%left"))));
  EXPECT_EQ(Judged("E -> E + a | a").verdict.status, Status::Holds);
}

TEST(RejectedSentences, IncludeThoseThatPrecedenceLoses) {
  const Grammar grammar = testing::grammar_of(fmt::format("%left 'a' 'b'\n{}", kTwoTokens));
  Budget budget;
  const auto automaton = LrAutomaton::build(grammar, ShortestYields::ErrorToken::IsAToken, budget);
  const std::vector<LostSentence> lost =
      find_rejected_sentences(Sets(grammar), LrTable(*automaton, LrTable::Declarations::Applied), {});
  ASSERT_EQ(lost.size(), 1U);
  EXPECT_EQ(shown_tokens(grammar, lost[0].tokens), "'a' 'b' 'd'");
}

}  // namespace
}  // namespace gramprobe
