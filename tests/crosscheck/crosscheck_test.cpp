#include "gramprobe/crosscheck/crosscheck.hpp"

#include <gtest/gtest.h>

#include "gramprobe/analysis/ll/table_file.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

constexpr std::string_view kExpressions =
    "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";

/// The table with one cell emptied, or holding another production.
LlTable with_cell(const Grammar& grammar, const LlTable& table, const Cell& changed,
                  std::optional<Production> replacement) {
  std::vector<LlTable::Entry> entries;
  for (const Cell& cell : table.cells()) {
    for (const Production production : &cell == &changed ? std::span<const Production>() : cell.productions) {
      entries.push_back({cell.nonterminal, cell.token, production});
    }
  }
  if (replacement) {
    entries.push_back({changed.nonterminal, changed.token, *replacement});
  }
  return {grammar, entries};
}

TEST(Crosscheck, FindsAndBlamesEveryChangeToAFilledCell) {
  const Grammar grammar = grammar_of(kExpressions);
  const Sets sets(grammar);
  const LlTable table(sets);
  std::vector<std::optional<Production>> replacements(1);
  for (const Production production : grammar.productions()) {
    replacements.emplace_back(production);
  }
  for (const Cell& cell : table.cells()) {
    for (const std::optional<Production>& replacement : replacements) {
      const LlTable changed = with_cell(grammar, table, cell, replacement);
      const CrosscheckResult result = crosscheck(sets, table, {.length = 1, .count = 0, .table = &changed});
      ASSERT_EQ(result.disagreements.empty(), replacement == cell.productions.front());
      for (const Judgement& found : result.disagreements) {
        EXPECT_LE(found.tokens.size(), 5);
        EXPECT_EQ(found.wrong_cell.value().nonterminal, cell.nonterminal);
        EXPECT_EQ(found.wrong_cell.value().token, cell.token);
      }
    }
  }
}

TEST(Crosscheck, ASentenceLostAtAConflictIsEvidenceAndNoFault) {
  const Grammar grammar = grammar_of("S -> c A d\nA -> a b | a");
  const Sets sets(grammar);
  const CrosscheckResult result = crosscheck(sets, LlTable(sets), {.length = 3, .count = 10});
  EXPECT_TRUE(result.disagreements.empty());
  ASSERT_EQ(result.losses.size(), 1);
  EXPECT_EQ(shown_tokens(grammar, result.losses.front().tokens), "c a d");
}

TEST(Crosscheck, AUsersTableMayResolveAConflictButNotDropIt) {
  const Grammar grammar = grammar_of("S -> c A d\nA -> a b | a");
  const Sets sets(grammar);
  const LlTable table(sets);
  const Cell& conflict = table.cells().back();
  const LlTable resolved = with_cell(grammar, table, conflict, conflict.productions.back());
  const LlTable dropped = with_cell(grammar, table, conflict, std::nullopt);
  EXPECT_TRUE(crosscheck(sets, table, {.length = 4, .count = 0, .table = &resolved}).disagreements.empty());
  EXPECT_FALSE(crosscheck(sets, table, {.length = 4, .count = 0, .table = &dropped}).disagreements.empty());
}

TEST(Crosscheck, CountsEveryStringUpToTheLength) {
  const Grammar grammar = grammar_of("S -> a S b | ε");
  const Sets sets(grammar);
  const CrosscheckResult result = crosscheck(sets, LlTable(sets), {.length = 4, .count = 0});
  EXPECT_EQ(result.checked - result.sentences, 1 + 2 + 4 + 8 + 16);
}

TEST(Crosscheck, TheEnginesAgreeOnRandomGrammars) {
  for_random_grammars(150, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    for (const Judgement& found : crosscheck(sets, LlTable(sets), {.length = 2, .count = 5}).disagreements) {
      ADD_FAILURE() << found.fault << " on " << shown_tokens(grammar, found.tokens);
    }
  });
}

std::string table_error(const std::string& text) {
  try {
    (void)read_table(grammar_of(kExpressions), make_source("table.json", text));
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(TableFile, ErrorsPointAtTheCell) {
  const std::string start =
      "{\"cells\": [\n {\"nonterminal\": \"E\", \"token\": \"id\", \"productions\": [1]},\n  ";
  EXPECT_EQ(table_error(start + R"({"nonterminal": "X", "token": "id", "productions": [1]}]})"),
            "table.json:3:3: the grammar has no `X`");
  EXPECT_EQ(table_error(start + R"({"nonterminal": "E", "token": "(", "productions": [9]}]})"),
            "table.json:3:3: the grammar's productions are numbered from 1 to 8");
  EXPECT_TRUE(table_error(start + "]").starts_with("table.json:3:3: this is not JSON"));
  EXPECT_TRUE(table_error(std::string(100'000, '[')).ends_with("nested past the limit of 100"));
}

}  // namespace
}  // namespace gramprobe::testing
