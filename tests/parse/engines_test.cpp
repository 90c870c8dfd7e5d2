// All four engines against the naive oracle.

#include <algorithm>
#include <set>

#include <gtest/gtest.h>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/backtrack.hpp"
#include "gramprobe/parse/engines/cyk.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/engines/predictive.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

constexpr Nonterminal kFirstRule{0};

class Judge {
 public:
  Judge(const Grammar& grammar, std::size_t longest)
      : grammar_(grammar),
        language_(naive_language(grammar, longest)),
        sets_(grammar),
        table_(sets_),
        earley_(sets_),
        cyk_(grammar),
        backtracking_(grammar),
        predictive_(sets_, table_) {}

  void judge(const Sentence& tokens) const {
    SCOPED_TRACE(shown_tokens(grammar_, tokens));
    const int trees = language_.contains(tokens) ? language_.at(tokens) : 0;
    Budget unlimited;
    const ParseResult earley = earley_.parse(kFirstRule, tokens, Want::TwoTrees, unlimited);
    expect_exact(earley, tokens, trees);
    if (earley.is_ambiguous) {
      EXPECT_TRUE(derives(grammar_, kFirstRule, earley.second_derivation, tokens));
      EXPECT_NE(earley.derivation, earley.second_derivation);
    }
    expect_exact(cyk_.parse(kFirstRule, tokens, Want::TwoTrees, unlimited), tokens, trees);
    judge_backtracking(tokens, trees);
    judge_predictive(tokens, earley);
  }

 private:
  void expect_exact(const ParseResult& result, const Sentence& tokens, int trees) const {
    ASSERT_EQ(result.verdict, trees > 0 ? Verdict::Accepted : Verdict::Rejected);
    EXPECT_EQ(result.is_ambiguous, trees > 1);
    EXPECT_EQ(derives(grammar_, kFirstRule, result.derivation, tokens), trees > 0);
  }

  void judge_backtracking(const Sentence& tokens, int trees) const {
    Budget budget(20'000);
    const DerivationList found = backtracking_.list(kFirstRule, tokens, 3, budget);
    for (const Derivation& derivation : found.derivations) {
      EXPECT_TRUE(derives(grammar_, kFirstRule, derivation, tokens));
    }
    EXPECT_EQ(std::set(found.derivations.begin(), found.derivations.end()).size(), found.derivations.size());
    if (found.is_complete) {
      EXPECT_EQ(found.derivations.empty(), trees == 0);
    }
  }

  void judge_predictive(const Sentence& tokens, const ParseResult& truth) const {
    Budget unlimited;
    const PredictiveResult result = predictive_.parse(kFirstRule, tokens, Want::Tree, unlimited);
    EXPECT_EQ(derives(grammar_, kFirstRule, result.derivation, tokens), result.verdict == Verdict::Accepted);
    if (result.guesses.empty()) {
      EXPECT_EQ(result.verdict, truth.verdict);
      EXPECT_EQ(result.derivation, truth.derivation);
      EXPECT_EQ(result.position, truth.position);
      EXPECT_EQ(result.expected, truth.expected);
    }
  }

  const Grammar& grammar_;
  CountedSentences language_;
  Sets sets_;
  LlTable table_;
  EarleyParser earley_;
  CykParser cyk_;
  BacktrackingParser backtracking_;
  PredictiveParser predictive_;
};

void judge_all_strings(const Grammar& grammar, std::size_t longest) {
  const Judge judge(grammar, longest);
  for (const Sentence& tokens : all_strings(grammar, longest)) {
    judge.judge(tokens);
  }
}

TEST(Engines, AgreeWithTheOracleOnRandomGrammars) {
  for_random_grammars(400, {.terminals = 2}, [](const Grammar& grammar) { judge_all_strings(grammar, 5); });
}

TEST(Engines, AgreeWithTheOracleOnLongRightHandSides) {
  for_random_grammars(150, {.rules = 3, .terminals = 2, .alternatives = 3, .length = 5},
                      [](const Grammar& grammar) { judge_all_strings(grammar, 5); });
}

// Two rules, of two alternatives and of one, with up to two symbols each.
TEST(Engines, AgreeWithTheOracleOnEveryTinyGrammar) {
  std::vector<std::vector<std::size_t>> sides{{}};
  for (std::size_t first = 0; first < 4; ++first) {
    sides.push_back({first});
    for (std::size_t second = 0; second < 4; ++second) {
      sides.push_back({first, second});
    }
  }
  for (auto first = sides.begin(); first != sides.end() && !HasFailure(); ++first) {
    for (auto second = first; second != sides.end(); ++second) {
      for (const auto& third : sides) {
        const Grammar grammar = grammar_from({{*first, *second}, {third}}, 2);
        SCOPED_TRACE(text_of(grammar));
        judge_all_strings(grammar, 3);
      }
    }
  }
}

}  // namespace
}  // namespace gramprobe::testing
