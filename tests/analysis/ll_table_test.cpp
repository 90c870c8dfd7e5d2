#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/analysis/ll/table_file.hpp"
#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

TEST(LlTable, AnEmptyAlternativeIsTakenOnFollow) {
  const Grammar grammar = grammar_of("S -> A b\nA -> a | ε");
  const LlTable table{Sets(grammar)};
  const Nonterminal optional = rule(grammar, "A");
  EXPECT_TRUE(table.is_deterministic());
  EXPECT_EQ(table.row(optional).size(), 2);
  EXPECT_THAT(table.at(optional, token(grammar, "b")), ElementsAre(grammar.alternatives(optional).back()));
  EXPECT_TRUE(table.at(optional, kEndOfInput).empty());
}

TEST(LlTable, TheDanglingElseIsOneConflict) {
  const Grammar grammar = grammar_of("S -> if S E | x\nE -> else S | ε");
  const LlTable table{Sets(grammar)};
  const std::vector<Cell> conflicts = conflicting_cells(grammar, table);
  ASSERT_EQ(conflicts.size(), 1);
  EXPECT_EQ(conflicts.front().nonterminal, rule(grammar, "E"));
  EXPECT_EQ(conflicts.front().token, token(grammar, "else"));
}

TEST(LlTable, AGuardOnAllButTheLastAlternativeSettlesACell) {
  for (const Production guarded : {Production(0), Production(1)}) {
    GrammarParts parts = grammar_of("S -> a b | a c").parts();
    parts.productions[guarded].is_guarded = true;
    const Grammar grammar(parts);
    const LlTable table{Sets(grammar)};
    EXPECT_EQ(conflicting_cells(grammar, table).empty(), guarded == Production(0));
  }
}

TEST(LlTable, EntriesMayComeInAnyOrderAndTwice) {
  const Grammar grammar = grammar_of("S -> a | b");
  const LlTable::Entry first{rule(grammar, "S"), token(grammar, "a"), Production(0)};
  const LlTable::Entry second{rule(grammar, "S"), token(grammar, "a"), Production(1)};
  const LlTable table(grammar, {second, first, second});
  EXPECT_THAT(table.at(first.nonterminal, first.token), ElementsAre(Production(0), Production(1)));
}

TEST(LlTable, AFileThatIsNoTableIsRefused) {
  EXPECT_THROW((void)read_table(grammar_of("S -> a"), make_source("table.json", "[1, 2]")), InputError);
}

TEST(LlTable, ATableWithoutConflictsMeansNoSentenceHasTwoTrees) {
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

}  // namespace
}  // namespace gramprobe::testing
