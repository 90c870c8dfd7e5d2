#include "gramprobe/lint/lint.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

std::vector<std::string> lint_of(std::string_view text) {
  const Language language = language_of(text);
  std::vector<std::string> lines;
  for (const Diagnostic& finding : lint(language, Sets(language.grammar()))) {
    lines.push_back(
        fmt::format("{} {}: {}", finding.place().start().line, name_of(finding.code), finding.message));
  }
  return lines;
}

TEST(Lint, ACleanGrammarHasNoFindings) {
  EXPECT_THAT(lint_of("S -> a S b | ε"), IsEmpty());
}

TEST(Lint, BlamesTheRuleWhoseRecursionHasNoEnd) {
  EXPECT_THAT(lint_of("S -> a | User\nUser -> Endless b\nEndless -> c Endless"),
              ElementsAre("3 unproductive-rule: `Endless` can match no input, and so neither can `User`"));
}

TEST(Lint, ReportsAnEmptyLanguage) {
  EXPECT_THAT(lint_of("S -> a S"), ElementsAre("1 unproductive-rule: `S` can match no input",
                                               "1 empty-language: the language of `S` is empty"));
}

TEST(Lint, GroupsUnreachableRulesUnderTheOneThatNothingUses) {
  EXPECT_THAT(
      lint_of("S -> a\nPart -> b\nOther -> Part Part"),
      ElementsAre("3 unreachable-rule: `Other` cannot be reached from `S`, and so neither can `Part`"));
}

TEST(Lint, FindsDuplicatesAcrossLines) {
  EXPECT_THAT(lint_of("S -> a b | c\nS -> a b"),
              ElementsAre("2 duplicate-alternative: `S` has the alternative `a b` twice"));
}

TEST(Lint, FindsCyclesAndLoopsOverNothing) {
  EXPECT_THAT(lint_of("S -> A\nA -> S | a"), ElementsAre("1 cycle: `S` can derive just itself"));
  EXPECT_THAT(lint_of("list ::= item*\nitem ::= 'a'?"),
              ElementsAre("1 cycle: `item*` in `list` can repeat without reading anything"));
}

TEST(Lint, FindsASpaceBetweenWordsOfALiteralOnly) {
  EXPECT_THAT(lint_of("S -> \"async iterable\" | \" \" x"),
              ElementsAre("1 space-in-literal: \"async iterable\" is one token with a space in it"));
}

TEST(Lint, ARuleThatOnlyRecoversFromErrorsIsNotUseless) {
  EXPECT_THAT(lint_of("%%\nline: 'a' | skip;\nskip: error ';';"), IsEmpty());
}

}  // namespace
}  // namespace gramprobe::testing
