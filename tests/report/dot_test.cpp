#include "gramprobe/report/dot.hpp"

#include <algorithm>
#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/analysis/sets/language_automaton.hpp"
#include "gramprobe/analysis/sets/linear.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

bool accepts(const RuleAutomaton& automaton, const Sentence& tokens) {
  RuleAutomaton::State state(0);
  for (const Symbol token : tokens) {
    const auto& edges = automaton.states[state].edges;
    const auto edge = std::ranges::find(edges, token, &RuleAutomaton::Edge::symbol);
    if (edge == edges.end()) {
      return false;
    }
    state = edge->target;
  }
  return automaton.states[state].accepts;
}

Linearity linearity(std::string_view text) {
  const Grammar grammar = grammar_of(text);
  return linearity_of(Sets(grammar));
}

TEST(Dot, TextStaysText) {
  EXPECT_EQ(dot_string("\"];\\N&lt;\n"), R"("\"];\\N&amp;lt;\\n")");
}

TEST(Dot, MarksOnlyTheStepsOfLeftRecursion) {
  const Grammar grammar = grammar_of("A -> B x | y\nB -> A z | w C\nC -> c\nD -> d\n");
  std::ostringstream out;
  write_rule_graph(out, Sets(grammar));
  EXPECT_THAT(out.str(), HasSubstr("r1 -> r0 [label=\" left recursion\""));
  EXPECT_THAT(out.str(), HasSubstr("r1 -> r2;"));
  EXPECT_THAT(out.str(), HasSubstr("r3 [label=\"D\", style=dashed]"));
}

TEST(Dot, ThePushdownAutomatonExpandsAndMatches) {
  std::ostringstream out;
  write_pushdown_graph(out, grammar_of("S -> a S b | ε\n"));
  for (const char* move : {"ε, ε → S $", "ε, S → a S b", "ε, S → ε", "a, a → ε", "ε, $ → ε"}) {
    EXPECT_THAT(out.str(), HasSubstr(move));
  }
}

TEST(Linearity, DependsOnWhereNonterminalsStand) {
  EXPECT_EQ(linearity("S -> a b S | c\n"), Linearity::Right);
  EXPECT_EQ(linearity("S -> S a | c\n"), Linearity::Left);
  EXPECT_EQ(linearity("S -> A | b\nA -> a\n"), Linearity::Both);
  EXPECT_EQ(linearity("S -> a A | ε\nA -> S b\n"), Linearity::Neither);
}

TEST(LanguageAutomaton, IsMinimal) {
  const Grammar grammar = grammar_of("S -> a A | ε\nA -> a B | ε\nB -> a S | ε\n");
  EXPECT_EQ(language_automaton(Sets(grammar)).states.size(), 1U);
}

TEST(LanguageAutomaton, AcceptsTheLanguageOrRefusesAGrammarThatIsNotLinear) {
  for_random_grammars(300, {.terminals = 2, .length = 2}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    RuleAutomaton automaton;
    try {
      automaton = language_automaton(sets);
    } catch (const InputError&) {
      EXPECT_EQ(linearity_of(sets), Linearity::Neither);
      return;
    }
    const CountedSentences language = naive_language(grammar, 5);
    for (const Sentence& tokens : all_strings(grammar, 5)) {
      ASSERT_EQ(accepts(automaton, tokens), language.contains(tokens));
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
