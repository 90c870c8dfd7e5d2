#include "gramprobe/transform/operators.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "transform/rewriting.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

std::string with_loops(std::string_view text) {
  Rewriting work(text);
  const Nonterminal rule = work.rule("e");
  Forms bases;
  Forms tails;
  for (const Form& form : work.forms("e")) {
    if (form.front() == rule) {
      tails.emplace_back(form.begin() + 1, form.end());
    } else {
      bases.push_back(form);
    }
  }
  EXPECT_NE(rewrite_as_loops(work.bench, rule, bases, tails), "");
  return work.text();
}

TEST(Operators, InEbnfTheTailsBecomeOneLoop) {
  EXPECT_EQ(with_loops("e ::= e '+' 'n' | e '!' | 'n'+\n"), "e ::= 'n'+ ('+' 'n' | '!')*\n");
}

TEST(Operators, TheLoosestLevelComesFirstWhateverTheOrderOfTheAlternatives) {
  EXPECT_THAT(
      with_loops("%left '+'\n%left '*'\n%%\ne : e '*' e | e '+' e | 'n' ;\n"),
      HasSubstr("e : e_level e_rest ;\ne_level : 'n' e_rest2 ;\ne_rest : '+' e_level e_rest | %empty ;"));
}

TEST(Operators, ARightAssociativeOperatorRecursOnTheRight) {
  EXPECT_THAT(with_loops("%right '^'\n%%\ne : e '^' e | 'n' ;\n"), HasSubstr("e_rest : '^' e | %empty ;"));
}

TEST(Operators, ANonassociativeOperatorStandsAtMostOnce) {
  EXPECT_THAT(with_loops("%nonassoc '<'\n%%\ne : e '<' e | 'n' ;\n"),
              HasSubstr("e_rest : '<' 'n' | %empty ;"));
}

}  // namespace
}  // namespace gramprobe::testing
