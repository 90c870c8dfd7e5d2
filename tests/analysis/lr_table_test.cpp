#include <optional>
#include <string>

#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

/// What the parser does after `e '+' e`, on another `'+'`.
std::string action_under(const std::string& declaration,
                         LrTable::Declarations declarations = LrTable::Declarations::Applied) {
  const Grammar grammar = grammar_of(declaration + " '+'\n%%\ne: e '+' e | 'n';");
  Budget budget;
  const auto automaton = LrAutomaton::build(grammar, ShortestYields::ErrorToken::IsAToken, budget);
  const LrTable table(*automaton, declarations);
  LrState state = automaton->initial(rule(grammar, "e")).value();
  for (const Symbol symbol : grammar.rhs(Production(0))) {
    state = automaton->go(state, symbol);
  }
  const std::optional<LrAction> action = table.choice(state, token(grammar, "'+'"));
  if (!action) {
    return "error";
  }
  return std::string(*action ? "reduce" : "shift") + (table.conflicts().empty() ? "" : ", in conflict");
}

TEST(LrTable, AssociativitySettlesEqualLevels) {
  EXPECT_EQ(action_under("%left"), "reduce");
  EXPECT_EQ(action_under("%right"), "shift");
  EXPECT_EQ(action_under("%nonassoc"), "error");
}

TEST(LrTable, WhatIsNotSettledShifts) {
  EXPECT_EQ(action_under("%precedence"), "shift, in conflict");
  EXPECT_EQ(action_under("%left", LrTable::Declarations::Ignored), "shift, in conflict");
}

TEST(LrTable, NoConflictMeansNoSentenceHasTwoTrees) {
  for_random_grammars(200, {}, [](const Grammar& grammar) {
    Budget budget;
    const auto automaton = LrAutomaton::build(grammar, ShortestYields::ErrorToken::HasNoYield, budget);
    if (LrTable(*automaton, LrTable::Declarations::Ignored).conflicts().empty()) {
      for (const auto& [sentence, trees] : naive_language(grammar, 4)) {
        EXPECT_EQ(trees, 1) << shown_tokens(grammar, sentence);
      }
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
