#include "gramprobe/decisions/judge.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Language antlr_rules(std::string_view rules) {
  return language_of(fmt::format("grammar G;\n{}\n", rules));
}

std::vector<std::string> dead_in(std::string_view rules) {
  const Language language = antlr_rules(rules);
  const Sets sets(language.grammar());
  const ParserVerdict verdict = judge_antlr_parser(language, sets, {});
  EXPECT_EQ(verdict.status, verdict.findings.empty() ? Conclusion::Status::Holds : Conclusion::Status::Fails);
  std::vector<std::string> texts;
  for (const Diagnostic& finding : verdict.findings) {
    texts.emplace_back(finding.place().text());
  }
  return texts;
}

std::vector<std::string> slow_in(std::string_view rules) {
  std::vector<std::string> messages;
  for (const Diagnostic& finding : find_slow_decisions(antlr_rules(rules), {})) {
    messages.push_back(finding.message);
  }
  return messages;
}

constexpr std::string_view kStatements = R"(
  s : stat* EOF ;
  stat : expr ';' | call ';' | 'if' expr stat ('else' stat)? ;
  expr : 'f' | 'f' '(' ')' ;
  call : 'f' '(' ')' ;)";

TEST(DeadAlternatives, ACoveredAlternativeIsDeadAndADanglingElseIsNot) {
  EXPECT_THAT(dead_in(kStatements), ElementsAre("call ';'"));
}

TEST(DeadAlternatives, SeveralEarlierOnesCanCoverItTogether) {
  EXPECT_THAT(dead_in("s : 'a' | 'b' | t ; t : 'a' | 'b' ;"), ElementsAre("t"));
}

TEST(DeadAlternatives, ListsAreCoveredByInduction) {
  EXPECT_THAT(dead_in("s : ('a' | 'b')+ | 'a' ('b' 'a')* ;"), ElementsAre("'a' ('b' 'a')*"));
}

TEST(DeadAlternatives, OneSentenceOfItsOwnKeepsItAlive) {
  EXPECT_THAT(dead_in("s : 'a' 'a'? 'a'? 'a'? | 'a'+ ;"), IsEmpty());
  EXPECT_THAT(dead_in("s : t 'b'? ; t : 'a' EOF | 'a' ;"), IsEmpty());
}

TEST(DeadAlternatives, APredicateCanLetItThrough) {
  EXPECT_THAT(dead_in("s : {p}? 'a' | 'a' ;"), IsEmpty());
  EXPECT_THAT(dead_in("s : t | 'a' ; t : u ; u : 'b'? {p}? 'a' ;"), IsEmpty());
  EXPECT_THAT(dead_in("s : {act();} 'a' | 'a' ;"), ElementsAre("'a'"));
}

TEST(DeadAlternatives, OperatorsCompeteOnlyWithOperators) {
  EXPECT_THAT(dead_in("e : e '+' e | 'n' '+' 'n' | 'n' ;"), IsEmpty());
  EXPECT_THAT(dead_in("e : e ('+' | '-') e | e '-' e | 'n' ;"), ElementsAre("e '-' e"));
}

TEST(Readings, ADeadAlternativeComesBeforeLostInputAndThatBeforeAGreedyEnding) {
  const Language language = antlr_rules(R"(
    s : 'g' 'a'? 'a'? | 'l' 'l' lost | 'd' 'd' 'd' dead ;
    lost : 'x' 'y'? | 'x' 'z'? ;
    dead : 'x' 'y'? | 'x' ;)");
  const Sets sets(language.grammar());
  const AmbiguityResult result = find_ambiguity(sets);
  Diagnostics findings = ambiguity_findings(language, result);
  rank_antlr_ambiguities(language, {}, result, findings);
  std::vector<std::string> readings;
  for (const Diagnostic& finding : findings) {
    readings.push_back(finding.notes.back().text);
  }
  EXPECT_THAT(readings, ElementsAre(HasSubstr("never takes `'x'`"), HasSubstr("loses such input"),
                                    HasSubstr("is greedy")));
}

TEST(SlowDecisions, ThoseThatNestComeFirst) {
  EXPECT_THAT(
      slow_in("s : 'a'* 'b' e | 'a'* 'c' ; e : or | or '?' e ':' e ; or : 'n' | '(' e ')' ;"),
      ElementsAre("the choice in `e` needs unbounded lookahead, and pays it again at each level of nesting",
                  "the choice in `s` needs unbounded lookahead"));
}

TEST(SlowDecisions, OperatorsAndFixedLookaheadAreNotSlow) {
  EXPECT_THAT(slow_in("e : e '*' e | e '+' e | '(' e ')' | 'n' '!' | 'n' ;"), IsEmpty());
}

}  // namespace
}  // namespace gramprobe::testing
