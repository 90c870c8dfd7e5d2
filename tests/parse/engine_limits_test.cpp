// What each engine does on long, deep or hopeless input.

#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/engine.hpp"
#include "gramprobe/parse/engines/recogniser.hpp"
#include "gramprobe/parse/engines/row_join.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

constexpr Nonterminal kStart{0};
constexpr std::string_view kExpressions = "E -> T R\nR -> + T R | ε\nT -> ( E ) | id";

struct Bench {
  explicit Bench(std::string_view text) : grammar(grammar_of(text)) {}

  [[nodiscard]] PredictiveResult run(Engine engine, Tokens tokens,
                                     std::uint64_t steps = Budget::kUnlimited) const {
    Budget budget(steps);
    return engines.run(engine, kStart, tokens, Want::Tree, budget);
  }

  [[nodiscard]] PredictiveResult run(Engine engine, std::string_view words) const {
    return run(engine, sentence_of(grammar, words));
  }

  void append(Sentence& tokens, std::string_view words, std::size_t times = 1) const {
    const Sentence piece = sentence_of(grammar, words);
    for (std::size_t count = 0; count < times; ++count) {
      tokens.insert(tokens.end(), piece.begin(), piece.end());
    }
  }

  Grammar grammar;
  Sets sets{grammar};
  LlTable table{sets};
  Engines engines{sets, table};
};

TEST(Engines, ParseAMillionTokensNestedAHundredThousandDeep) {
  const Bench bench(kExpressions);
  Sentence tokens;
  bench.append(tokens, "(", 100'000);
  bench.append(tokens, "id +", 400'000);
  bench.append(tokens, "id");
  bench.append(tokens, ")", 100'000);
  const Derivation derivation = bench.run(Engine::Predictive, tokens).derivation;
  EXPECT_TRUE(derives(bench.grammar, kStart, derivation, tokens));
  EXPECT_TRUE(derivation == bench.run(Engine::Earley, tokens).derivation);
  EXPECT_TRUE(accepts_quickly(bench.grammar, bench.table, kStart, tokens));
  EXPECT_EQ(bench.run(Engine::Cyk, tokens).reason, "the input passes its limit of 20,000 tokens");
}

TEST(Earley, TakesLinearStepsOnLrGrammars) {
  for (const std::string_view text :
       {"S -> a S | a", "S -> S a | a", "S -> a S N | ε\nN -> ε", "S -> a T | a\nT -> U\nU -> S"}) {
    const Bench bench(text);
    Sentence tokens;
    bench.append(tokens, "a", 20'000);
    EXPECT_EQ(bench.run(Engine::Earley, tokens, 20 * tokens.size()).verdict, Verdict::Accepted) << text;
  }
}

TEST(Earley, NamesTheFirstBadTokenAndAllThatCouldStandThere) {
  const Bench bench(kExpressions);
  const ParseResult result = bench.run(Engine::Earley, "( id id )");
  EXPECT_EQ(result.position, 2);
  EXPECT_EQ(shown_tokens(bench.grammar, result.expected), "+ )");
}

TEST(Predictive, TakesTheConsumingAlternativeAtAConflictAndSaysSo) {
  const Bench bench("S -> if S Else | x\nElse -> ε | else S");
  const PredictiveResult result = bench.run(Engine::Predictive, "if if x else x");
  EXPECT_EQ(result.verdict, Verdict::Accepted);
  ASSERT_EQ(result.guesses.size(), 1);
  EXPECT_EQ(shown_production(bench.grammar, result.guesses.front().taken), "Else -> else S");
}

TEST(Predictive, GivesUpOnLeftRecursionInsteadOfLooping) {
  const Bench bench("S -> A b | c\nA -> B\nB -> N S\nN -> ε");
  EXPECT_EQ(bench.run(Engine::Predictive, "c b").verdict, Verdict::GaveUp);
}

TEST(Predictive, FastPathAcceptsExactlyTheLanguage) {
  for_random_grammars(600, {.terminals = 3, .length = 9}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const LlTable table(sets);
    if (table.is_deterministic()) {
      const CountedSentences language = naive_language(grammar, 9);
      std::vector<Sentence> strings = all_strings(grammar, 3);
      std::ranges::transform(language, std::back_inserter(strings), &CountedSentences::value_type::first);
      for (const Sentence& tokens : strings) {
        EXPECT_EQ(accepts_quickly(grammar, table, kStart, tokens), language.contains(tokens));
      }
    }
  });
}

TEST(Backtracking, ListsEveryDerivation) {
  const Bench bench("E -> E + E | id");
  Budget unlimited;
  const Sentence tokens = sentence_of(bench.grammar, "id + id + id + id + id");
  const DerivationList found = bench.engines.backtracking().list(kStart, tokens, 100, unlimited);
  EXPECT_TRUE(found.is_complete);
  EXPECT_EQ(found.derivations.size(), 14);  // The fourth Catalan number.
}

TEST(Backtracking, EndsOnCyclesAndNullableLeftRecursion) {
  const Bench bench("S -> S S | S | a b | ε");
  EXPECT_EQ(bench.run(Engine::Backtracking, "a b a b").verdict, Verdict::Accepted);
  EXPECT_EQ(bench.run(Engine::Backtracking, "a b a").verdict, Verdict::Rejected);
}

TEST(Backtracking, GivesUpInsteadOfRejectingWhenItsBudgetRunsOut) {
  const Bench bench("S -> a S b | a S c | ε");
  Sentence tokens;
  bench.append(tokens, "a", 40);
  bench.append(tokens, "c", 40);
  EXPECT_EQ(bench.run(Engine::Backtracking, tokens, 10'000).verdict, Verdict::GaveUp);
}

TEST(Cyk, CountsTreesInRowsOfSeveralWords) {
  const Bench unambiguous(kExpressions);
  const Bench ambiguous("E -> E + E | id");
  for (const Bench* bench : {&unambiguous, &ambiguous}) {
    Sentence tokens;
    bench->append(tokens, "id +", 300);
    EXPECT_EQ(bench->run(Engine::Cyk, tokens).verdict, Verdict::Rejected);
    bench->append(tokens, "id");
    const ParseResult result = bench->run(Engine::Cyk, tokens);
    EXPECT_TRUE(derives(bench->grammar, kStart, result.derivation, tokens));
    EXPECT_EQ(result.is_ambiguous, bench == &ambiguous);
  }
}

TEST(Cyk, VectorAndPortableLoopsAgree) {
  Random random(1);
  const std::size_t words = row_words(700);
  for (std::size_t first = 0; first < words; ++first) {
    std::vector<std::uint64_t> source(2 * words);
    std::vector<std::uint64_t> target(2 * words);
    for (std::size_t word = 0; word < 2 * words; ++word) {
      source[word] = word % words < first ? 0 : random.bits();
      target[word] = random.bits();
    }
    std::vector<std::uint64_t> portable = target;
    join_rows(target.data(), source.data(), first, words, first % 2 == 0);
    join_rows_portably(portable.data(), source.data(), first, words, first % 2 == 0);
    EXPECT_EQ(target, portable);
  }
}

}  // namespace
}  // namespace gramprobe::testing
