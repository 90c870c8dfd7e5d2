#include "gramprobe/transform/spellings.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

TEST(Spellings, ANewNameFollowsTheStyleOfItsBase) {
  const NotationTraits& textbook = traits_of(Notation::Textbook);
  EXPECT_EQ(derived_name("E", "rest", 2, textbook), "E''");
  EXPECT_EQ(derived_name("<if-part>", "rest", 1, textbook), "<if-part-rest>");
  EXPECT_EQ(derived_name("Expr", "rest", 2, textbook), "ExprRest2");
  EXPECT_EQ(derived_name("expr", "rest", 1, traits_of(Notation::Abnf)), "expr-rest");
}

TEST(Spellings, AClassIsSpelledAsTheNotationHasIt) {
  EXPECT_EQ(characters_spelling(CharSet('0', '9'), traits_of(Notation::W3c)), "[0-9]");
  EXPECT_EQ(characters_spelling(CharSet('0', '9'), traits_of(Notation::Abnf)), "%x30-39");
}

TEST(Spellings, AnInformalFileKeepsItsOwnEpsilon) {
  EXPECT_EQ(epsilon_spelling(language_of("S -> a S | eps\n")), "eps");
  EXPECT_EQ(epsilon_spelling(language_of("%%\ns : 'a' s | ;\n")), "%empty");
}

}  // namespace
}  // namespace gramprobe::testing
