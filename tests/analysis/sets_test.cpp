#include "gramprobe/analysis/sets/sets.hpp"

#include <algorithm>
#include <set>

#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

TEST(Sets, FollowFlowsRoundACycleOfRules) {
  const Grammar grammar = grammar_of("S -> X z\nX -> i Y | ε\nY -> + X | ε");
  const Sets sets(grammar);
  EXPECT_EQ(shown(grammar, sets.first(rule(grammar, "S"))), "z i");
  EXPECT_EQ(shown(grammar, sets.follow(rule(grammar, "X"))), "z");
  EXPECT_EQ(shown(grammar, sets.follow(rule(grammar, "Y"))), "z");
}

TEST(Sets, UselessProductionsAddNothing) {
  const Grammar grammar = grammar_of("S -> A a | b Dead\nA -> a | ε\nDead -> d Dead\nLost -> A c");
  const Sets sets(grammar);
  EXPECT_EQ(shown(grammar, sets.first(rule(grammar, "S"))), "a");
  EXPECT_EQ(shown(grammar, sets.follow(rule(grammar, "A"))), "a");
  EXPECT_FALSE(sets.contexts().is_useful(rule(grammar, "Dead")));
  EXPECT_FALSE(sets.contexts().is_useful(rule(grammar, "Lost")));
}

TEST(Sets, EveryStartRuleIsFollowedByTheEndOfInput) {
  const Language language = read_language("S -> a T b\nT -> c", "g.bnf", {.starts = {"S", "T"}});
  const Sets sets(language.grammar());
  EXPECT_EQ(shown(language.grammar(), sets.follow(rule(language.grammar(), "T"))), "$ b");
}

TEST(Sets, FollowComesNextOnlyAfterANullableRest) {
  const Grammar grammar = grammar_of("S -> A z\nA -> x B\nB -> b | ε");
  const Sets sets(grammar);
  EXPECT_FALSE(sets.can_come_next(item_of(grammar, "A", 0), token(grammar, "z")));
  EXPECT_TRUE(sets.can_come_next(item_of(grammar, "A", 1), token(grammar, "z")));
  EXPECT_TRUE(sets.can_come_next(item_of(grammar, "A", 1), token(grammar, "b")));
  EXPECT_FALSE(sets.can_come_next(item_of(grammar, "A", 1), kEndOfInput));
  EXPECT_TRUE(sets.can_come_next(item_of(grammar, "S", 2), kEndOfInput));
}

// With three rules of two symbols, a sentence that shows a first token has at most eight.
TEST(Sets, NullableFirstAndShortestYieldsMatchTheSentences) {
  for_random_grammars(200, {.rules = 3, .terminals = 2, .length = 2}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const auto languages = naive_languages(grammar, 8);
    for (const Nonterminal symbol : grammar.nonterminals()) {
      std::set<Terminal> first;
      std::uint64_t shortest = TreeSize::none().tokens;
      for (const auto& [sentence, trees] : languages[symbol]) {
        first.insert(sentence.begin(), sentence.begin() + (sentence.empty() ? 0 : 1));
        shortest = std::min(shortest, sentence.size());
      }
      EXPECT_EQ(sets.yields().of(symbol).tokens, shortest);
      EXPECT_EQ(std::set(sets.first(symbol).begin(), sets.first(symbol).end()), first);
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
