#include <gtest/gtest.h>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

void expect_same_with_merging(const Grammar& grammar) {
  const Sets sets(grammar);
  const EarleyParser plain(sets);
  const EarleyParser merging(sets, EarleyParser::Merges::Always);
  const Nonterminal start = grammar.starts().front();
  for (const Sentence& tokens : all_strings(grammar, 6)) {
    Budget budget;
    const ParseResult expected = plain.parse(start, tokens, Want::TwoTrees, budget);
    const ParseResult result = merging.parse(start, tokens, Want::TwoTrees, budget);
    ASSERT_EQ(std::tie(result.verdict, result.is_ambiguous, result.position, result.expected),
              std::tie(expected.verdict, expected.is_ambiguous, expected.position, expected.expected));
    ASSERT_TRUE(result.verdict != Verdict::Accepted || derives(grammar, start, result.derivation, tokens));
    ASSERT_TRUE(!result.is_ambiguous || (derives(grammar, start, result.second_derivation, tokens) &&
                                         result.second_derivation != result.derivation));
  }
}

TEST(Futures, MergingChangesNoAnswer) {
  for_random_grammars(150, {.terminals = 2}, expect_same_with_merging);
}

TEST(Futures, AListOfListsTakesLinearSteps) {
  for (const std::string_view rules : {"F -> B F | ε\nB -> S | S B\n", "F -> F B | ε\nB -> S | B S\n",
                                       "F -> B F | ε\nB -> S | B S\n", "F -> F B | ε\nB -> S | S B\n"}) {
    const Grammar grammar = grammar_of(std::string(rules) + "S -> x ; | { F }");
    const Sets sets(grammar);
    const auto steps_for = [&](std::size_t statements) {
      std::string words = "{ ";
      for (; statements > 0; --statements) {
        words += "x ; ";
      }
      Budget budget(100'000'000);
      const Sentence tokens = sentence_of(grammar, words + "}");
      EXPECT_TRUE(EarleyParser(sets, EarleyParser::Merges::Always)
                      .parse(grammar.starts().front(), tokens, Want::TwoTrees, budget)
                      .is_ambiguous)
          << rules;
      return budget.spent();
    };
    EXPECT_LT(steps_for(1000), 11 * steps_for(100)) << rules;
  }
}

TEST(Futures, SoDoTagsThatNeedNotBeClosed) {
  const Grammar grammar = grammar_of("C -> E C | x C | ε\nE -> o | o C c");
  const Sets sets(grammar);
  const auto steps_for = [&](std::size_t paragraphs) {
    std::string words = "o o ";
    for (; paragraphs > 0; --paragraphs) {
      words += "o x o x c x c ";
    }
    Budget budget;
    const EarleyParser parser(sets, EarleyParser::Merges::Always);
    EXPECT_EQ(parser.parse(grammar.starts().front(), sentence_of(grammar, words + "c c"), Want::Tree, budget)
                  .verdict,
              Verdict::Accepted);
    return budget.spent();
  };
  EXPECT_LT(steps_for(500), 11 * steps_for(50));
}

TEST(Futures, ACrowdedChartStartsToMerge) {
  const Grammar grammar = grammar_of("F -> B F | ε\nB -> x | x B");
  const Sets sets(grammar);
  Budget budget(10'000'000);
  const Sentence tokens(10'000, sentence_of(grammar, "x").front());
  EXPECT_EQ(EarleyParser(sets).parse(grammar.starts().front(), tokens, Want::Tree, budget).verdict,
            Verdict::Accepted);
}

}  // namespace
}  // namespace gramprobe::testing
