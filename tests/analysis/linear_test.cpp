#include "gramprobe/analysis/sets/linear.hpp"

#include <string>

#include <gtest/gtest.h>

#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

Linearity linearity_in(std::string_view text) {
  const Grammar grammar = grammar_of(text);
  return linearity_of(Sets(grammar));
}

TEST(Linearity, GoesByWhereNonterminalsStand) {
  EXPECT_EQ(linearity_in("S -> a b S | c"), Linearity::Right);
  EXPECT_EQ(linearity_in("S -> S a b | c"), Linearity::Left);
  EXPECT_EQ(linearity_in("S -> A | c\nA -> a b"), Linearity::Both);
  EXPECT_EQ(linearity_in("S -> a S b | c"), Linearity::Neither);
  EXPECT_EQ(linearity_in("S -> a S | S b | c"), Linearity::Neither);
}

TEST(Linearity, IgnoresUselessProductions) {
  EXPECT_EQ(linearity_in("S -> a S | c\nLost -> a Lost b | c"), Linearity::Right);
}

TEST(Linearity, TakesASetOfCharactersForATerminal) {
  EXPECT_EQ(linearity_in("s ::= [a-z] s | 'x'"), Linearity::Right);
}

}  // namespace
}  // namespace gramprobe::testing
