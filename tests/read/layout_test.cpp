#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/read/language.hpp"
#include "support/inline_grammar.hpp"
#include "support/reading.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

RuleLayout layout_of(std::string_view text) {
  return language_of(text).syntax().rules.front().layout;
}

std::vector<std::string> code_in(std::string_view text) {
  std::vector<std::string> pieces;
  for (const Span& code : layout_of(text).code) {
    pieces.emplace_back(code.text());
  }
  return pieces;
}

TEST(Layout, TheArrowIsRecordedAsWritten) {
  EXPECT_EQ(layout_of("1. S → a\n").arrow.text(), "→");
  EXPECT_EQ(layout_of("s ::= 'a'+\n").arrow.text(), "::=");
  EXPECT_EQ(layout_of("s =/ %x41\n").arrow.text(), "=/");
}

TEST(Layout, AColonInARulesSignatureIsNotItsArrow) {
  const std::string text = "grammar G; s[a::b c] /* : */ : 'a' ;";
  EXPECT_EQ(layout_of(text).arrow.begin(), text.rfind(':'));
}

TEST(Layout, CodeIsAllThatDoesNotBearOnTheLanguage) {
  EXPECT_THAT(code_in("%%\ns : 'a'[x] %prec 'b' { f(); } | %empty ;"),
              ElementsAre("[x]", "%prec", "'b'", "{ f(); }"));
  EXPECT_THAT(code_in("grammar G; s : x=s[1] {f();} # One | 'a' # Two ;"),
              ElementsAre("x", "[1]", "{f();}", "One", "Two"));
  EXPECT_THAT(code_in("COMPILER S PRODUCTIONS S<x> = SYNC 'a' [S<y>] (. f(); .) . END S."),
              ElementsAre("SYNC", "<y>", "(. f(); .)"));
}

TEST(Layout, ABisonRuleWithoutASemicolonEndsAtWhatComesNext) {
  const std::string text = "%%\ns : t { f(); }\nt : 'a'\n";
  EXPECT_EQ(layout_of(text).body_limit, text.find("t :"));
}

TEST(Layout, AMissingStartRuleIsReportedWhereItIsNamed) {
  EXPECT_THAT(refusal_of("%start a\nS -> x\n"), ElementsAre(HasSubstr("1:8")));
  EXPECT_THAT(refusal_of("%start s a\ns ::= 'x'+\n"), ElementsAre(HasSubstr("1:10")));
  EXPECT_THAT(refusal_of("/* start at top */\n%start top\n%%\ns : 'x' ;\n"), ElementsAre(HasSubstr("2:8")));
}

}  // namespace
}  // namespace gramprobe::testing
