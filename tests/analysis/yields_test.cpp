#include "gramprobe/analysis/sets/yields.hpp"

#include <string>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

TEST(Yields, PreferFewerTokensAndThenFewerProductions) {
  const Grammar grammar = grammar_of("S -> a a | A | B\nA -> B\nB -> b");
  const ShortestYields yields(grammar);
  EXPECT_EQ(yields.of(rule(grammar, "S")), (TreeSize{.tokens = 1, .productions = 2}));
  EXPECT_EQ(shown_production(grammar, yields.best_production(rule(grammar, "S"))), "S -> B");
}

TEST(Yields, MeasureBothSidesOfAnItem) {
  const Grammar grammar = grammar_of("S -> A x A A\nA -> a a");
  const ShortestYields yields(grammar);
  EXPECT_EQ(yields.before(item_of(grammar, "S", 2)).tokens, 3);
  EXPECT_EQ(yields.after(item_of(grammar, "S", 2)).tokens, 4);
}

TEST(Yields, TheErrorTokenHasOneOnlyIfAskedFor) {
  const Grammar grammar = grammar_of("%%\ns: 'x' | skip;\nskip: error ';';");
  EXPECT_FALSE(ShortestYields(grammar).of(rule(grammar, "skip")).exists());
  EXPECT_EQ(ShortestYields(grammar, ShortestYields::ErrorToken::IsAToken).of(rule(grammar, "skip")).tokens,
            2);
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

TEST(Yields, TheShortestTreeHasTheSizeThatWasPromised) {
  for_random_grammars(200, {}, [](const Grammar& grammar) {
    const ShortestYields yields(grammar);
    for (const Nonterminal symbol : grammar.nonterminals()) {
      if (yields.of(symbol).exists()) {
        Derivation tree;
        yields.append_derivation(symbol, tree);
        const Sentence tokens = yield_of(grammar, tree);
        EXPECT_TRUE(derives(grammar, symbol, tree, tokens));
        EXPECT_EQ(yields.of(symbol), (TreeSize{tokens.size(), tree.size()}));
      }
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
