// Files that were read otherwise than their own tool or author meant.

#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

Outcome check_text(std::string_view grammar, const char* notation) {
  return run_on(grammar, {"check", "--notation", notation, "--effort", "0.05"});
}

TEST(StartRule, OfABottomUpFileIsTheOneThatReachesMostOfIt) {
  const Outcome outcome = check_text("sp = %x20\ngap = *sp\nline = \"a\" gap gap\n", "abnf");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("`line` was taken as the start"), HasSubstr("`line` is ambiguous")));
  EXPECT_THAT(check_text("grammar G; a: 'a'; b: a a; c: b | a;", "antlr").out, HasSubstr("from `c`"));
  EXPECT_THAT(check_text("DIGIT ::= [0-9]\nsum ::= DIGIT ('+' DIGIT)*\nlist ::= sum (',' sum)*", "w3c").out,
              HasSubstr("from `list`"));
}

TEST(StartRule, AFirstRuleThatStandsApartIsStillChecked) {
  EXPECT_THAT(check_text("S -> S S | a\nA -> b B\nB -> c C\nC -> d D\nD -> e", "textbook").out,
              AllOf(HasSubstr("from `A` and `S`"), HasSubstr("`S` is ambiguous")));
}

TEST(StartRule, IsNeverGuessedWhereTheToolOrTheUserChoseIt) {
  EXPECT_THAT(check_text("%%\na: 'a'; b: a a; c: b | a;", "bison").out, HasSubstr("from `a`"));
  EXPECT_THAT(check_text("%start A\nA -> a\nB -> A A\nC -> B | A", "textbook").out, HasSubstr("from `A`"));
  EXPECT_THAT(run_on("%%\na: 'a'; b: a a; c: b | a;", {"convert", "--to", "textbook"}).out,
              HasSubstr("%start a"));
}

TEST(GluedNames, AreSplitAmongLongRuleNamesToo) {
  for (const char* first : {"S -> Ab", "S -> Ab | d A d"}) {
    const Outcome outcome = check_text(std::string(first) + "\nA -> one | b\none -> c | epsilon", "textbook");
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_THAT(outcome.out, HasSubstr("`Ab` was read as `A b`"));
  }
}

TEST(GluedNames, AWordThatOnlyBeginsLikeARuleStaysWhole) {
  EXPECT_THAT(check_text("stmt -> Else E | ID | Do | NR\nE -> e\nD -> d\nR -> r", "textbook").out,
              Not(HasSubstr("was read as `")));
}

TEST(CocoInput, ALoneCarriageReturnIsALineFeed) {
  const std::string_view grammar =
      "COMPILER S CHARACTERS lf = '\\n'. cr = '\\r'. TOKENS nl = lf. crlf = cr lf. PRODUCTIONS S = \"a\" nl "
      "\"a\". END S.";
  EXPECT_EQ(run_on(grammar, {"parse", "--text", "a\ra"}).exit_code, 0);
  EXPECT_EQ(run_on(grammar, {"parse", "--text", "a\r\na"}).exit_code, 1);
}

TEST(AbnfLines, OneOfOnlyWhiteSpaceContinuesARule) {
  EXPECT_EQ(run_on("s = \"a\"\r\n \r\n  t\r\nt = \"b\"\r\n", {"parse", "--notation", "abnf", "--text", "ab"})
                .exit_code,
            0);
}

}  // namespace
}  // namespace gramprobe::testing
