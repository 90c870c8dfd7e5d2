#include <gmock/gmock.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view kOperators = "%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | 'a' ;";

TEST(AmbiguityCommand, ShowsBothTreesOfTheDanglingElse) {
  const Outcome outcome = run_gramprobe({"ambiguity", "corpus/dangling-else.bnf"});
  EXPECT_EQ(outcome.exit_code, 1);
  expect_golden("ambiguity-dangling-else", outcome.out);
}

TEST(AmbiguityCommand, JsonHasTheWitnessAsTokensTextAndDerivations) {
  const Outcome outcome = run_on("E -> E + E | a", {"ambiguity", "--format", "json"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr(R"("tokens":["a","+","a","+","a"])"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("derivations":[[1,1,2,2,2],[1,2,1,2,2]],"shortest":true)"));
}

TEST(AmbiguityCommand, UnknownFailsOnlyUnderProve) {
  constexpr std::string_view kPalindromes = "S -> A S A | b S b | ε\nA -> a | c A";
  EXPECT_EQ(run_on(kPalindromes, {"ambiguity", "--effort", "0.00001"}).exit_code, 0);
  EXPECT_EQ(run_on(kPalindromes, {"ambiguity", "--effort", "0.00001", "--prove"}).exit_code, 3);
}

TEST(AmbiguityCommand, PrecedenceCanBeIgnored) {
  EXPECT_EQ(run_on(kOperators, {"ambiguity"}).exit_code, 0);
  EXPECT_EQ(run_on(kOperators, {"ambiguity", "--ignore-precedence"}).exit_code, 1);
}

TEST(ParseCommand, EveryEngineRejectsWhatNonassocForbids) {
  for (const char* engine : {"auto", "backtrack", "cyk", "all"}) {
    const Outcome outcome = run_on(kOperators, {"parse", "--text", "a<a<a", "--engine", engine});
    EXPECT_EQ(outcome.exit_code, 1) << engine;
    EXPECT_THAT(outcome.out, HasSubstr("the precedence declarations rule out every tree")) << engine;
  }
  EXPECT_EQ(run_on(kOperators, {"parse", "--text", "a<a<a", "--ignore-precedence"}).exit_code, 0);
}

TEST(AmbiguityCommand, EachBoundaryInAnAlternativeIsItsOwnCause) {
  EXPECT_THAT(run_on("s ::= 'd' 'e'? 'e'? 'm' 'x'* 'x'*", {"ambiguity"}).out, HasSubstr("2 causes"));
}

}  // namespace
}  // namespace gramprobe::testing
