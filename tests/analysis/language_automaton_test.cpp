#include "gramprobe/analysis/sets/language_automaton.hpp"

#include <algorithm>
#include <string>

#include <gtest/gtest.h>

#include "gramprobe/grammar/diagnostic.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

RuleAutomaton automaton_for(std::string_view text) {
  const Grammar grammar = grammar_of(text);
  return language_automaton(Sets(grammar));
}

TEST(LanguageAutomaton, IsAsSmallWhicheverWayTheRulesRecur) {
  EXPECT_EQ(automaton_for("S -> a S | b B\nB -> b B | ε").states.size(), 2);
  EXPECT_EQ(automaton_for("S -> S b | A b\nA -> A a | ε").states.size(), 2);
  EXPECT_EQ(automaton_for("S -> A B\nA -> a A | ε\nB -> B b | b").states.size(), 2);
}

TEST(LanguageAutomaton, RemembersTheLastThreeTokensIfItMust) {
  EXPECT_EQ(automaton_for("S -> a S | b S | a X X\nX -> a | b").states.size(), 8);
}

TEST(LanguageAutomaton, EdgesGoByTokenNumber) {
  const RuleAutomaton automaton = automaton_for("S -> A | a b c\nA -> c | b");
  const auto& edges = automaton.states[RuleAutomaton::State(0)].edges;
  EXPECT_EQ(edges.size(), 3);
  EXPECT_TRUE(std::ranges::is_sorted(edges, {}, &RuleAutomaton::Edge::symbol));
}

TEST(LanguageAutomaton, RefusesRecursionWithSymbolsOnBothSides) {
  EXPECT_THROW(automaton_for("S -> a S b | c"), InputError);
  EXPECT_THROW(automaton_for("S -> a T | c\nT -> S b"), InputError);
}

}  // namespace
}  // namespace gramprobe::testing
