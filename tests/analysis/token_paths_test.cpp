#include "gramprobe/analysis/sets/token_paths.hpp"

#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

TEST(TokenPaths, FindTheShortestTreeThatOpensWithTheToken) {
  const Grammar grammar = grammar_of("S -> a | t x x x | N T y\nN -> n | ε\nT -> t");
  const Sets sets(grammar);
  TokenPaths paths(sets);
  paths.focus(token(grammar, "t"));
  Derivation tree;
  paths.append_opening(rule(grammar, "S"), tree);
  EXPECT_EQ(spelled(grammar, tree), "t y");
}

TEST(TokenPaths, FindASentenceInWhichTheTokenFollows) {
  const Grammar grammar = grammar_of("S -> A x | p B N t\nB -> q A\nA -> a\nN -> n | ε");
  const Sets sets(grammar);
  TokenPaths paths(sets);
  paths.focus(token(grammar, "t"));
  const Derivation inner{grammar.alternatives(rule(grammar, "A")).front()};
  EXPECT_EQ(spelled(grammar, paths.embed(paths.followed_context(rule(grammar, "A")), inner)), "p q a t");
}

TEST(TokenPaths, ExistExactlyForTheTokensOfFirstAndFollow) {
  for_random_grammars(200, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    TokenPaths paths(sets);
    for (const Terminal terminal : grammar.terminals()) {
      paths.focus(terminal);
      for (const Nonterminal symbol : grammar.nonterminals()) {
        EXPECT_EQ(paths.opening_size(symbol).exists(), sets.first(symbol).contains(terminal));
        if (sets.contexts().is_useful(symbol)) {
          EXPECT_EQ(paths.followed_size(symbol).whole.exists(), sets.follow(symbol).contains(terminal));
        }
      }
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
