#include "gramprobe/analysis/sets/sets.hpp"

#include <set>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/analysis/ll/written_sets.hpp"
#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

Nonterminal rule(const Grammar& grammar, std::string_view name) {
  return grammar.find(name).value().nonterminal();
}

std::string shown(const Grammar& grammar, const TerminalSet& set) {
  return shown_tokens(grammar, set.tokens());
}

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

TEST(WrittenSets, AnExplicitEndMarkerIsAToken) {
  const Language language = language_of("S -> A $\nA -> a | ε");
  const WrittenSets written(language);
  const Grammar& grammar = written.sets().grammar();
  EXPECT_FALSE(written.sets().is_nullable(rule(grammar, "S")));
  EXPECT_EQ(shown_tokens(grammar, written.tokens(written.sets().first(rule(grammar, "S")))), "$ a");
  EXPECT_EQ(written.longer(2).follow[rule(grammar, "A")], std::vector<Sentence>(1));
}

TEST(WrittenSets, ARuleThatCanMeetTheEndOfInputAppearsOnce) {
  const Language language =
      language_of("%token END 0\n%%\ninput: line | input line;\nline: 'x' eol;\neol: ';' | END;");
  const WrittenSets written(language);
  const Grammar& grammar = written.sets().grammar();
  EXPECT_EQ(grammar.productions().size(), 5);
  EXPECT_EQ(shown_tokens(grammar, written.tokens(written.sets().first(rule(grammar, "eol")))), "$ ';'");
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

TEST(Sets, ATableWithoutConflictsMeansNoSentenceHasTwoTrees) {
  for_random_grammars(500, {.terminals = 3}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    if (LlTable(sets).is_deterministic()) {
      EXPECT_TRUE(find_left_recursion(sets).empty());
      for (const auto& [sentence, trees] : naive_language(grammar, 5)) {
        EXPECT_EQ(trees, 1) << shown_tokens(grammar, sentence);
      }
    }
  });
}

TEST(Contexts, EmbedARuleInTheShortestSentence) {
  const Grammar grammar = grammar_of("S -> a a a B | B c\nB -> b");
  const Sets sets(grammar);
  const Derivation inner{grammar.alternatives(rule(grammar, "B")).front()};
  EXPECT_EQ(shown_tokens(grammar, yield_of(grammar, sets.contexts().embed(inner).value())), "b c");
}

TEST(Yields, SaturateInsteadOfOverflowing) {
  std::string text;
  for (int level = 0; level < 80; ++level) {
    text += fmt::format("A{0} -> A{1} A{1}\n", level, level + 1);
  }
  const Grammar grammar = grammar_of(text + "A80 -> a");
  const ShortestYields yields(grammar);
  EXPECT_EQ(yields.of(rule(grammar, "A20")).tokens, std::uint64_t{1} << 60U);
  EXPECT_EQ(yields.of(rule(grammar, "A0")).tokens, TreeSize::kHuge);
  EXPECT_TRUE(yields.of(rule(grammar, "A0")).exists());
  EXPECT_FALSE(yields.of(rule(grammar, "A0")).can_build());
}

TEST(Recursion, FindsTheShortestLoopThroughNullablePrefixes) {
  const Grammar grammar = grammar_of("A -> N B x | a\nB -> C y | A z\nC -> A w\nN -> ε");
  const Sets sets(grammar);
  const std::vector<Recursion> recursions = find_left_recursion(sets);
  ASSERT_EQ(recursions.size(), 1);
  EXPECT_EQ(recursions.front().members.size(), 3);
  EXPECT_EQ(recursions.front().loop.size(), 2);
  EXPECT_TRUE(find_cycles(sets).empty());
}

}  // namespace
}  // namespace gramprobe::testing
