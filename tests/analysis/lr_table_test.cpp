#include <array>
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

/// States, shift/reduce conflicts and reduce/reduce conflicts. Those expected below are Bison 3.8.2's.
std::array<std::size_t, 3> bisons_report(const std::string& text) {
  const Grammar grammar = grammar_of(text);
  Budget budget;
  const auto automaton = LrAutomaton::build(grammar, ShortestYields::ErrorToken::IsAToken, budget);
  const LrTable table(*automaton, LrTable::Declarations::Applied);
  return {automaton->states().size(), table.counts().shift_reduce, table.counts().reduce_reduce};
}

TEST(LrTable, CountsATokenOnceAgainstAShiftAndEachFurtherReduction) {
  const auto report = bisons_report("%%\ns: x 'a' | y 'a' | z 'a' | 'a'; x: ; y: ; z: ;");
  EXPECT_EQ(report[1], 1U);
  EXPECT_EQ(report[2], 2U);
}

TEST(LrTable, CountsNoConflictInAStateThatPrecedenceCutsOff) {
  const std::string text = "%left 'a'\n%%\ns: x 'a' | 'a' y; x: %prec 'a'; y: 'b' | 'b';";
  EXPECT_EQ(bisons_report(text)[2], 0U);
  EXPECT_EQ(bisons_report("%define lr.keep-unreachable-state\n" + text)[2], 1U);
}

TEST(LrTable, IelrSplitsOnlyTheStateThatMergingHarms) {
  const std::string text =
      "%%\ns: 'a' x 'p' | 'a' y 'q' | 'b' y 'p' | 'b' x 'q' | z 'p' z; x: 'k'; y: 'k'; z: 'z';";
  EXPECT_EQ(bisons_report(text), (std::array<std::size_t, 3>{18, 0, 2}));
  EXPECT_EQ(bisons_report("%define lr.type ielr\n" + text), (std::array<std::size_t, 3>{19, 0, 0}));
  EXPECT_EQ(bisons_report("%define lr.type canonical-lr\n" + text), (std::array<std::size_t, 3>{20, 0, 0}));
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
