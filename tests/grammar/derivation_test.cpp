#include "gramprobe/grammar/derivation.hpp"

#include <gtest/gtest.h>

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/layout.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

constexpr Nonterminal kStart{0};

Derivation numbered(std::initializer_list<std::size_t> numbers) {
  Derivation derivation;
  for (const std::size_t number : numbers) {
    derivation.emplace_back(number - 1);
  }
  return derivation;
}

TEST(Derivation, ReplayRefusesAnythingButAWholeDerivationOfTheTokens) {
  const Grammar grammar = grammar_of("S -> a S b | c");
  const Sentence tokens = sentence_of(grammar, "a c b");
  EXPECT_TRUE(derives(grammar, kStart, numbered({1, 2}), tokens));
  for (const Derivation& wrong :
       {numbered({}), numbered({1}), numbered({2}), numbered({1, 2, 2}), numbered({1, 3})}) {
    EXPECT_FALSE(derives(grammar, kStart, wrong, tokens));
  }
}

TEST(Derivation, ASubtreeIsASliceThatCanBeReplaced) {
  const Grammar grammar = grammar_of("E -> E + E | ( E ) | id");
  const Derivation sum = numbered({1, 2, 3, 3});
  EXPECT_EQ(subtree_at(grammar, sum, 1).size(), 2);
  EXPECT_EQ(extents_of(grammar, sum)[3].first_token, 4);
  EXPECT_EQ(shown_tokens(grammar, yield_of(grammar, splice(grammar, sum, 1, numbered({3})))), "id + id");
}

TEST(Derivation, TreesShowNoHelperRules) {
  const Grammar grammar = grammar_of("list ::= 'a' (',' 'a')*");
  const Derivation two_rounds = numbered({1, 2, 2, 3});
  EXPECT_EQ(bracketed(tree_of(grammar, two_rounds)), "[list 'a' ',' 'a' ',' 'a']");
  EXPECT_EQ(bracketed(tree_of(grammar, two_rounds, Constructs::Shown)),
            "[list 'a' [(',' 'a')* ',' 'a' ',' 'a']]");
}

}  // namespace
}  // namespace gramprobe::testing
