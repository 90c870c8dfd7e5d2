#include "gramprobe/analysis/sets/contexts.hpp"

#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

TEST(Contexts, EmbedARuleInTheShortestSentence) {
  const Grammar grammar = grammar_of("S -> a a a B | B c\nB -> b");
  const Sets sets(grammar);
  const Derivation inner{grammar.alternatives(rule(grammar, "B")).front()};
  EXPECT_EQ(shown_tokens(grammar, yield_of(grammar, sets.contexts().embed(inner).value())), "b c");
}

TEST(Contexts, TheShortestPrefixNeedNotBeInTheShortestSentence) {
  const Grammar grammar = grammar_of("S -> a B | B c c c\nB -> b");
  const ShortestYields yields(grammar);
  const ShortestContexts prefixes(grammar, yields, grammar.starts(), ShortestContexts::Least::Prefix);
  const Derivation inner{grammar.alternatives(rule(grammar, "B")).front()};
  EXPECT_EQ(spelled(grammar, prefixes.embed(inner).value()), "b c c c");
  EXPECT_TRUE(prefixes.spine(rule(grammar, "S")).empty());
}

TEST(Contexts, ARuleBesideAnUnproductiveOneIsUseless) {
  const Grammar grammar = grammar_of("S -> s | A Dead\nA -> a\nDead -> d Dead");
  EXPECT_FALSE(Sets(grammar).contexts().is_useful(rule(grammar, "A")));
}

TEST(Contexts, EveryUsefulRuleIsEmbeddedInAWholeTreeOfThePromisedSize) {
  for_random_grammars(200, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    for (const Nonterminal symbol : grammar.nonterminals()) {
      if (sets.contexts().is_useful(symbol)) {
        Derivation inner;
        sets.yields().append_derivation(symbol, inner);
        const Derivation whole = sets.contexts().embed(inner).value();
        const Sentence tokens = yield_of(grammar, whole);
        EXPECT_TRUE(derives(grammar, grammar.starts().front(), whole, tokens));
        EXPECT_EQ(tokens.size(), (sets.contexts().size(symbol).whole + sets.yields().of(symbol)).tokens);
      }
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
