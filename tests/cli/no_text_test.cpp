#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

Outcome check_rules(const std::string& rules) {
  return run_on("grammar G;\n" + rules, {"check", "--require", "none", "--effort", "0.05"});
}

TEST(NoText, AGrammarWithoutAValidTextFails) {
  const Outcome outcome = check_rules("s : '@' REST EOF ; REST : ~[\\n]+ ;");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("error[no-text]"), HasSubstr("the token rule `REST` takes `@a`")));
  EXPECT_EQ(check_rules("s : 'a' WS 'b'; WS : ' ' -> skip;").exit_code, 1);
}

TEST(NoText, AnAlternativeWithoutOneIsAWarningThatNamesTheTaker) {
  const Outcome glued = check_rules("s : 'x' | '>' '>' | '>>' 'x';");
  EXPECT_EQ(glued.exit_code, 0);
  EXPECT_THAT(glued.out, HasSubstr("no text reaches `'>' '>'` in `s`; the token rule `'>>'` takes `>>`"));
  EXPECT_THAT(check_rules("s : WORD | NUM '!'; WORD : [a-z0-9]+; NUM : [0-9]+;").out,
              HasSubstr("no text reaches `NUM '!'` in `s`; the token rule `WORD` takes"));
}

TEST(NoText, AllThatOneRuleTakesIsOneFinding) {
  EXPECT_THAT(check_rules("s : ID | IF | DO | OD; ID : [a-z]+; IF : 'if'; DO : 'do'; OD : 'od';").out,
              HasSubstr("the same goes for 2 more examples"));
}

TEST(NoText, AnAlternativeCanBeBlockedByItsOnlyContext) {
  EXPECT_THAT(check_rules("s : ID t; t : '!' | NUM; ID : [a-z][a-z0-9]*; NUM : [0-9]+;").out,
              HasSubstr("no text reaches `NUM` in `t`; the token rule `ID` takes"));
}

TEST(NoText, ASeparatorOrAnotherContextIsEnough) {
  for (const char* rules : {"s : '>' '>' | '>>'; WS : ' ' -> skip;",
                            "s : ID t | t; t : '!' | NUM; ID : [a-z][a-z0-9]*; NUM : [0-9]+;",
                            "s : (TEXT | '!')+ | '?' TEXT+; TEXT : [a-z]+;"}) {
    EXPECT_THAT(check_rules(rules).out, AllOf(HasSubstr("passed"), Not(HasSubstr("no-text"))));
  }
}

TEST(NoText, IsNoErrorWhereTheScannerWasNotFollowed) {
  const Outcome outcome = check_rules("s : '@' REST EOF ; REST : ~[\\n]+ {cut();} ;");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, HasSubstr("warning[no-text]"));
}

}  // namespace
}  // namespace gramprobe::testing
