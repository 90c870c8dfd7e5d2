#include "gramprobe/analysis/ll/lookahead_search.hpp"

#include <algorithm>
#include <string>

#include <gtest/gtest.h>

#include "gramprobe/analysis/ll/lookahead_sets.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

/// In the first conflict. With `…` if something longer may be shared.
std::string shared_in(std::string_view text, Sharing sharing) {
  const Grammar grammar = grammar_of(text);
  const Sets sets(grammar);
  const LlTable table(sets);
  Budget budget;
  const SharedLookahead shared =
      LookaheadSearch(sets).longest_shared(conflicting_cells(grammar, table).at(0), sharing, 4, budget);
  return shown_tokens(grammar, shared.tokens) + (shared.is_longest ? "" : " …");
}

TEST(LookaheadSearch, FindsTheCommonPrefix) {
  EXPECT_EQ(shared_in("S -> a b c | a b d", Sharing::OneContext), "a b");
}

TEST(LookaheadSearch, StopsAtItsLimit) {
  EXPECT_EQ(shared_in("S -> A x | A y\nA -> a A | a", Sharing::OneContext), "a a a a …");
}

TEST(LookaheadSearch, KnowingTheStackCanSaveAToken) {
  const std::string_view text = "S -> a A a a | b A b a\nA -> b | ε";
  EXPECT_EQ(shared_in(text, Sharing::AnyContexts), "b a");
  EXPECT_EQ(shared_in(text, Sharing::OneContext), "b");
}

TEST(LookaheadSearch, TwoTokensDecideExactlyWhereTheStrongTableSaysSo) {
  for_random_grammars(150, {.rules = 3}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const LlTable table(sets);
    const StrongTable strong = strong_table(sets, 2);
    LookaheadSearch search(sets);
    for (const Cell& cell : conflicting_cells(grammar, table)) {
      const auto clashes = [&](const LookaheadCell& each) {
        return each.productions.size() > 1 &&
               (each.lookahead.empty() ? kEndOfInput : each.lookahead.front()) == cell.token;
      };
      Budget budget;
      EXPECT_EQ(search.longest_shared(cell, Sharing::AnyContexts, 2, budget).is_longest,
                std::ranges::none_of(strong.rows[cell.nonterminal], clashes));
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
