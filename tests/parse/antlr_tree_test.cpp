#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/antlr/antlr_parser.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

std::string antlr_tree_of(std::string_view rules, std::string_view words) {
  const Grammar grammar = grammar_of(fmt::format("grammar G;\n{}\n", rules));
  Budget budget;
  const auto tree = AntlrParser(grammar).tree(grammar.starts().front(), sentence_of(grammar, words), budget);
  std::string text = tree ? bracketed(tree_of(grammar, *tree)) : "none";
  std::erase(text, '\'');
  return text;
}

TEST(AntlrTree, TakesTheFirstAlternativeThatFitsTheWholeInput) {
  EXPECT_EQ(antlr_tree_of("s : (a | b | c) 'y' ; a : 'x' 'y' ; b : 'x' ; c : 'x' ;", "x y"), "[s [b x] y]");
}

TEST(AntlrTree, AGreedyEndingGoesInsideAndALazyOneOutside) {
  EXPECT_EQ(antlr_tree_of("t : 'i' t ('e' t)? | 'x' ;", "i i x e x"), "[t i [t i [t x] e [t x]]]");
  EXPECT_EQ(antlr_tree_of("t : 'i' t ('e' t)?? | 'x' ;", "i i x e x"), "[t i [t i [t x]] e [t x]]");
}

TEST(AntlrTree, AnOperandInParenthesesIsNoOperand) {
  EXPECT_EQ(antlr_tree_of("e : e '*' e | e '+' e | 'n' ;", "n * n + n"), "[e [e [e n] * [e n]] + [e n]]");
  EXPECT_EQ(antlr_tree_of("e : e ('*' e) | e '+' e | 'n' ;", "n * n + n"), "[e [e n] * [e [e n] + [e n]]]");
}

TEST(AntlrTree, IndirectLeftRecursionHasNone) {
  EXPECT_EQ(antlr_tree_of("s : t 'x' | 'x' ; t : s 'y' ;", "x y x"), "none");
}

TEST(AntlrTree, ALongRightAssociativeChainTakesLinearSteps) {
  const Grammar grammar = grammar_of("grammar G;\ne : <assoc=right> e '=' e | 'n' ;\n");
  std::string words = "n";
  for (int count = 0; count < 20'000; ++count) {
    words += " = n";
  }
  Budget budget(1'000'000);
  EXPECT_TRUE(AntlrParser(grammar).tree(grammar.starts().front(), sentence_of(grammar, words), budget));
}

TEST(AntlrTree, SoDoesAListOfLists) {
  const Grammar grammar = grammar_of("grammar G;\nf : b* 'end' ; b : s+ ; s : 'x' | 'x' 'y' ;\n");
  std::string words;
  for (int count = 0; count < 20'000; ++count) {
    words += "x y ";
  }
  Budget budget(1'000'000);
  EXPECT_TRUE(
      AntlrParser(grammar).tree(grammar.starts().front(), sentence_of(grammar, words + "end"), budget));
}

}  // namespace
}  // namespace gramprobe::testing
