// Bison's parser for rules that name the end of the input.
#include <string>
#include <string_view>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/precedence.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

ShiftReduceResult bisons_answer(const Grammar& grammar, std::string_view words) {
  Budget budget;
  return LrParser(grammar).parse(grammar.starts().front(), sentence_of(grammar, words), Want::Tree, budget);
}

/// In Bison's notation, with the first token as the end of the input and a level for each token.
std::string with_first_token_as_end(const Grammar& plain) {
  std::string text = "%token a 0\n%left a\n%right b\n%nonassoc c\n%%\n";
  for (const Production production : plain.productions()) {
    text += fmt::format("{} :", plain.name(plain.lhs(production)));
    for (const Symbol symbol : plain.rhs(production)) {
      text += fmt::format(" {}", plain.name(symbol));
    }
    text += " ;\n";
  }
  return text;
}

TEST(EndToken, IsShiftedUnlessPrecedenceSaysOtherwise) {
  const auto takes_end = [](std::string_view declarations) {
    const Grammar grammar = grammar_of(fmt::format("%token END 0 {}\n%%\ns : 'a' | 'a' END ;", declarations));
    return grammar.info(bisons_answer(grammar, "a").derivation.at(0)).ends_input;
  };
  EXPECT_TRUE(takes_end(""));
  EXPECT_FALSE(takes_end("%left 'a' END"));
}

TEST(EndToken, ComesAgainUntilTheParserAccepts) {
  for (const std::string_view kind : {"", "%glr-parser"}) {
    const Grammar grammar =
        grammar_of(fmt::format("{}\n%%\ns : x YYEOF YYEOF | y YYEOF 'b' ;\nx : 'a' ;\ny : 'a' ;", kind));
    EXPECT_EQ(bisons_answer(grammar, "a").verdict, Verdict::Accepted) << kind;
    EXPECT_THAT(bisons_answer(grammar, "a b").expected, ::testing::ElementsAre(kEndOfInput)) << kind;
  }
}

TEST(EndToken, AParserThatShiftsItForEverGivesUp) {
  EXPECT_EQ(bisons_answer(grammar_of("%%\ns : 'a' l ;\nl : YYEOF | l YYEOF ;"), "a").verdict,
            Verdict::GaveUp);
  EXPECT_EQ(
      bisons_answer(grammar_of("%glr-parser\n%%\ns : 'a' l 'b' ;\nl : YYEOF | YYEOF l | YYEOF l ;"), "a")
          .verdict,
      Verdict::GaveUp);
}

TEST(EndToken, TreesAndPrecedenceCarryOverToTheFlatGrammar) {
  int marked = 0;
  for_random_grammars(150, {}, [&](const Grammar& plain) {
    const Grammar grammar = grammar_of(with_first_token_as_end(plain));
    marked += grammar.marked() != nullptr ? 1 : 0;
    const Nonterminal start = grammar.starts().front();
    const Sets sets(grammar);
    const DeclaredPrecedence precedence(sets);
    const EarleyParser all(sets);
    const EarleyParser surviving(precedence.refined_sets());
    for (const auto& [tokens, trees] : naive_language(grammar, 3)) {
      SCOPED_TRACE(shown_tokens(grammar, tokens));
      Budget budget;
      const Derivation tree = all.parse(start, tokens, Want::Tree, budget).derivation;
      EXPECT_EQ(flat_tree(grammar, marked_tree(grammar, tree)), tree);
      const ParseResult kept = surviving.parse(start, tokens, Want::Tree, budget);
      const ParseResult bisons = precedence.bison().parse(start, tokens, Want::Tree, budget);
      if (kept.verdict == Verdict::Accepted) {
        EXPECT_TRUE(precedence.keeps(precedence.refinement().original(kept.derivation)));
        EXPECT_TRUE(bisons.verdict == Verdict::Accepted || precedence.bison().guesses());
      } else {
        EXPECT_FALSE(precedence.keeps(tree));
        EXPECT_NE(bisons.verdict, Verdict::Accepted);
      }
      EXPECT_TRUE(bisons.verdict != Verdict::Accepted || derives(grammar, start, bisons.derivation, tokens));
    }
  });
  EXPECT_GT(marked, 50);
}

}  // namespace
}  // namespace gramprobe::testing
