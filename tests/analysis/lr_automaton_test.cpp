#include <algorithm>
#include <map>
#include <set>

#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/analysis/lr/automaton.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

auto lr_automaton_of(const Grammar& grammar, Budget budget = Budget()) {
  return LrAutomaton::build(grammar, ShortestYields::ErrorToken::HasNoYield, budget);
}

TEST(LrAutomaton, HasAStateForEachKernel) {
  // The textbook's twelve, and one after the end of the input.
  const Grammar grammar = grammar_of("E -> E p T | T\nT -> T m F | F\nF -> l E r | id");
  EXPECT_EQ(lr_automaton_of(grammar)->states().size(), 13);
}

TEST(LrAutomaton, LookaheadsDependOnTheStateWhereFollowDoesNot) {
  const Grammar grammar = grammar_of("S -> L eq R | R\nL -> star R | id\nR -> L");
  const auto automaton = lr_automaton_of(grammar);
  const LrState after_left =
      automaton->go(automaton->initial(rule(grammar, "S")).value(), rule(grammar, "L"));
  ASSERT_EQ(automaton->reductions(after_left).size(), 1);
  EXPECT_EQ(shown(grammar, *automaton->reductions(after_left).front().lookaheads), "$");
  EXPECT_EQ(shown(grammar, Sets(grammar).follow(rule(grammar, "R"))), "$ eq");
  EXPECT_FALSE(automaton->initial(rule(grammar, "R")));
}

TEST(LrAutomaton, IsNullIfTheBudgetRunsOut) {
  EXPECT_EQ(lr_automaton_of(grammar_of("S -> a S | b"), Budget(10)), nullptr);
}

TEST(LrAutomaton, TheLookaheadsOfAProductionInAllStatesMakeUpFollow) {
  for_random_grammars(200, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const auto automaton = lr_automaton_of(grammar);
    std::map<Production, std::set<Terminal>> all;
    for (const LrState state : automaton->states()) {
      for (const auto& [production, lookaheads] : automaton->reductions(state)) {
        all[production].insert(lookaheads->begin(), lookaheads->end());
      }
    }
    for (const auto& [production, tokens] : all) {
      EXPECT_TRUE(std::ranges::equal(tokens, sets.follow(grammar.lhs(production))));
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
