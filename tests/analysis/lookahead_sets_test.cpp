#include "gramprobe/analysis/ll/lookahead_sets.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

std::vector<std::string> shown_strings(const Grammar& grammar, const std::vector<Sentence>& strings) {
  std::vector<std::string> texts;
  for (const Sentence& string : strings) {
    texts.push_back(shown_tokens(grammar, string));
  }
  return texts;
}

TEST(LookaheadSets, AStringIsShortOnlyWhereTheSentenceOrInputEnds) {
  const Grammar grammar = grammar_of("S -> a S b | ε");
  const LookaheadSets sets = lookahead_sets(Sets(grammar), 3);
  EXPECT_THAT(shown_strings(grammar, sets.first[rule(grammar, "S")]),
              ElementsAre("ε", "a a a", "a a b", "a b"));
  EXPECT_THAT(shown_strings(grammar, sets.follow[rule(grammar, "S")]), ElementsAre("ε", "b", "b b", "b b b"));
}

TEST(LookaheadSets, OneMoreTokenCanSplitACellOfTheStrongTable) {
  const Grammar grammar = grammar_of("S -> a b | a c");
  const Sets sets(grammar);
  EXPECT_EQ(strong_table(sets, 1).rows[rule(grammar, "S")].size(), 1);
  EXPECT_EQ(strong_table(sets, 2).rows[rule(grammar, "S")].size(), 2);
}

TEST(LookaheadSets, FirstHoldsTheStartOfEverySentence) {
  for_random_grammars(100, {.rules = 3, .terminals = 2}, [](const Grammar& grammar) {
    const LookaheadSets sets = lookahead_sets(Sets(grammar), 2);
    for (const auto& [sentence, trees] : naive_language(grammar, 4)) {
      Sentence start = sentence;
      start.resize(std::min(start.size(), sets.k));
      EXPECT_TRUE(std::ranges::binary_search(sets.first[grammar.starts().front()], start));
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
