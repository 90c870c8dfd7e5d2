#include <algorithm>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/findings/written_conflicts.hpp"
#include "gramprobe/findings/written_sets.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

TEST(WrittenSets, AnExplicitEndMarkerIsAToken) {
  const Language language = language_of("S -> A $\nA -> a | ε");
  const WrittenSets written(language);
  const Grammar& grammar = written.sets().grammar();
  EXPECT_FALSE(written.sets().is_nullable(rule(grammar, "S")));
  EXPECT_EQ(shown_tokens(grammar, written.tokens(written.sets().first(rule(grammar, "S")))), "$ a");
  EXPECT_EQ(written.longer(2).follow[rule(grammar, "A")], std::vector<Sentence>(1));
}

TEST(WrittenSets, ARuleThatCanMeetTheEndOfInputAppearsOnce) {
  const Language language =
      language_of("%token END 0\n%%\ninput: line | input line;\nline: 'x' eol;\neol: ';' | END;");
  const WrittenSets written(language);
  const Grammar& grammar = written.sets().grammar();
  EXPECT_EQ(grammar.productions().size(), 5);
  EXPECT_EQ(shown_tokens(grammar, written.tokens(written.sets().first(rule(grammar, "eol")))), "$ ';'");
}

std::ptrdiff_t written_conflict_count(const std::string& rules) {
  const Language language = language_of("%token END 0\n%%\nfile: line file | %empty;\n" + rules);
  const Sets sets(language.grammar());
  const LlTable table(sets);
  const WrittenConflicts written(language);
  EXPECT_FALSE(table.is_deterministic());
  return std::ranges::count_if(table.cells(), [&](const Cell& cell) { return written.contains(cell); });
}

TEST(WrittenConflicts, CopiesOfOneAlternativeAreNoConflict) {
  EXPECT_EQ(written_conflict_count("line: 'x' eol;\neol: 'n' | END;"), 0);
}

TEST(WrittenConflicts, AConflictOnTheWayToTheMarkerCounts) {
  EXPECT_GT(written_conflict_count("line: 'x' 'n' | 'x' END;"), 0);
}

TEST(WrittenConflicts, AConflictElsewhereDoesNotMakeTheCopiesCount) {
  EXPECT_EQ(written_conflict_count("line: x eol;\neol: 'n' | END;\nx: 'a' 'b' | 'a' 'c';"), 1);
}

}  // namespace
}  // namespace gramprobe::testing
