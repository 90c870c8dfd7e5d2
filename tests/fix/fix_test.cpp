#include "gramprobe/fix/fix.hpp"

#include <set>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/transform/rewrite.hpp"
#include "gramprobe/transform/splice.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/paths.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::Contains;
using ::testing::Field;
using ::testing::HasSubstr;
using ::testing::Not;

Fix fix_of(const Language& language) {
  return fix_grammar(language, {.effort = {.scale = 0.5}});
}

std::string text_of(const Fix& fix) {
  return std::string(fix.result.source()->text());
}

/// The result, which must be LL(1).
std::string fixed(std::string_view text) {
  const Fix fix = fix_of(language_of(text));
  EXPECT_TRUE(fix.is_ll1) << text_of(fix);
  return text_of(fix);
}

std::set<std::string> sentences_of(const Grammar& grammar, std::size_t longest) {
  std::set<std::string> sentences;
  for (const auto& [sentence, trees] : naive_language(grammar, longest)) {
    sentences.insert(shown_tokens(grammar, sentence));
  }
  return sentences;
}

/// Goes round the checks of `fix_grammar`, which would hide a wrong rewrite by refusing it.
void expect_rewrite_keeps_language(const std::string& text, const std::string& notation) {
  const LoadOptions options{.notation = notation, .starts = {text.substr(0, text.find(' '))}};
  const Language before = read_language(text, "random", options);
  if (!ShortestYields(before.grammar()).of(before.grammar().starts().front()).exists()) {
    return;
  }
  const Rewrite rewrite = rewrite_grammar(before, {.effort = {.scale = 0.1}});
  const std::string result = splice_rules(before, rewrite.bench).text;
  const Language after = read_language(result, "random", options);
  EXPECT_EQ(sentences_of(before.grammar(), 5), sentences_of(after.grammar(), 5)) << text << "became\n"
                                                                                 << result;
}

std::string random_ebnf(Random& random, int depth) {
  constexpr std::array kAtoms{"'a'", "'b'", "'a'", "'c'", "one", "two", "three"};
  if (depth == 0 || random.one_in(4)) {
    return random.pick(kAtoms);
  }
  const std::string left = random_ebnf(random, depth - 1);
  if (random.one_in(3)) {
    return fmt::format("({}){}", left, "*+?"[random.below(3)]);
  }
  const std::string right = random_ebnf(random, depth - 1);
  return random.one_in(3) ? fmt::format("({} | {})", left, right) : fmt::format("{} {}", left, right);
}

TEST(Fix, NeverChangesTheLanguageOfARandomGrammar) {
  for_random_grammars(400, {}, [](const Grammar& grammar) {
    expect_rewrite_keeps_language(testing::text_of(grammar), "textbook");
  });
}

TEST(Fix, NeverChangesTheLanguageOfRandomEbnf) {
  for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text;
    for (const char* name : {"one", "two", "three"}) {
      const std::string first = random_ebnf(random, 2);
      text += fmt::format("{} ::= {} | {}\n", name, first, random_ebnf(random, 2));
    }
    expect_rewrite_keeps_language(text, "w3c");
  }
}

TEST(Fix, MakesTheClassicCasesLl1) {
  for (const char* name :
       {"left-recursive-expression", "left-recursive-list", "needs-backtracking", "unbounded-prefix",
        "indirectly-nullable", "conflict-three-rules-deep", "ambiguous-expression", "hidden-left-recursion",
        "ll2-not-strong", "stray-separator", "unit-cycle"}) {
    const Language language = load_language(project_path(fmt::format("corpus/textbook/{}.bnf", name)));
    const Fix fix = fix_of(language);
    EXPECT_TRUE(fix.is_ll1) << name;
    EXPECT_EQ(sentences_of(language.grammar(), 7), sentences_of(fix.result.grammar(), 7)) << name;
  }
}

TEST(Fix, LeavesACleanGrammarAsItIs) {
  const std::string text = "# Balanced.\nS  ->  a S b|ε\n";
  EXPECT_EQ(fixed(text), text);
}

TEST(Fix, KeepsCommentsAndTheOtherRules) {
  EXPECT_EQ(fixed("# Sums.\nE -> E + T | T  # the sum of terms\nT   ->   id|num\n"),
            "# Sums.\nE -> T E'  # the sum of terms\nE' -> + T E' | ε\nT   ->   id|num\n");
}

TEST(Fix, NewNamesDoNotClash) {
  EXPECT_EQ(fixed("E -> E + E' | E'\nE' -> id\n"), "E -> E' E''\nE'' -> + E' E'' | ε\nE' -> id\n");
}

TEST(Fix, WritesLoopsInEachKindOfEbnf) {
  EXPECT_EQ(fixed("sum ::= sum '+' term | term\nterm ::= 'x'+\n"),
            "sum ::= term ('+' term)*\nterm ::= 'x'+\n");
  EXPECT_EQ(fixed("sum = sum, '+', term | term ;\nterm = 'x', {'x'} ;\n"),
            "sum = term, {'+', term} ;\nterm = 'x', {'x'} ;\n");
  EXPECT_EQ(fixed("grammar G;\nsum : sum '+' X | X ;\nX : 'x' ;\n"),
            "grammar G;\nsum : X ('+' X)* ;\nX : 'x' ;\n");
  EXPECT_EQ(fixed("scheme = \"http\" / \"https\" / %x30-39\n"), "scheme = \"http\" [\"s\"] / %x30-39\n");
}

TEST(Fix, RemovesIndirectLeftRecursionInTheRuleThatAllLoopsShare) {
  EXPECT_EQ(fixed("value ::= call | field | 'x'+\ncall ::= value '(' ')'\nfield ::= value '.' 'y'\n"),
            "value ::= 'x'+ ('(' ')' | '.' 'y')*\n");
}

TEST(Fix, SettlesATrailingComma) {
  EXPECT_EQ(fixed("list ::= 'x' (',' 'x')* ','?\n"), "list ::= 'x' (',' list?)?\n");
}

TEST(Fix, RemovesUselessRules) {
  EXPECT_EQ(fixed("S -> a | B\nB -> b B\nC -> c\n"), "S -> a\n");
}

TEST(Fix, KeepsAUselessRuleThatReservesAKeyword) {
  const std::string text = "%token id /[a-z]+/\nS -> id\nOld -> 'goto' id\n";
  EXPECT_EQ(fixed(text), text);
}

TEST(Fix, TurnsPrecedenceIntoLevels) {
  const Fix fix = fix_of(language_of("%token N\n%left '+'\n%left '*'\n%%\ne : e '*' e | e '+' e | N ;\n"));
  EXPECT_TRUE(fix.is_ll1);
  EXPECT_THAT(text_of(fix), HasSubstr("e_rest : '+' e_level e_rest | %empty ;"));
  EXPECT_THAT(fix.warnings, Contains(Field(&Diagnostic::code, Code::PrecedenceDropped)));
}

TEST(Fix, KeepsWhatNonassocForbids) {
  EXPECT_THAT(fixed("%token N\n%nonassoc '<'\n%%\ne : e '<' e | N ;\n"),
              HasSubstr("e_rest : '<' N | %empty ;"));
}

TEST(Fix, KeepsTheNumbersOfRules) {
  EXPECT_EQ(fixed("E -> E + T (1)\nE -> T (2)\nT -> id (3)\n"),
            "E -> T E' (1)\nE' -> + T E' | ε (1)\nT -> id (3)\n");
}

TEST(Fix, KeepsTheActionsOfUnchangedAlternativesAndWarnsOfTheRest) {
  const Fix fix =
      fix_of(language_of("%%\ns : 'a' 'b' { one(); } | 'a' 'c' { two(); } | 'd' { three(\"|\"); } ;\n"));
  EXPECT_THAT(text_of(fix), HasSubstr("'d' { three(\"|\"); }"));
  EXPECT_THAT(text_of(fix), Not(HasSubstr("one()")));
  EXPECT_THAT(fix.warnings, Contains(Field(&Diagnostic::code, Code::CodeDropped)));
}

TEST(Fix, LeavesARuleWithAPredicateAlone) {
  const Fix fix = fix_of(language_of("grammar G;\ns : 'a' 'b' | {old}? 'a' 'c' | 'a' 'd' ;\n"));
  EXPECT_FALSE(fix.has_changed());
  EXPECT_THAT(fix.warnings, Contains(Field(&Diagnostic::message, HasSubstr("predicates"))));
}

TEST(Fix, SaysWhyItCannotHelpTheDanglingElse) {
  const Fix fix = fix_of(language_of("S -> if e then S T | x\nT -> else S | ε\n"));
  EXPECT_FALSE(fix.is_ll1);
  EXPECT_FALSE(fix.has_changed());
  EXPECT_EQ(fix.conflicts.size(), 1U);
  EXPECT_THAT(fix.warnings, Contains(Field(&Diagnostic::message, HasSubstr("can continue the inner `S`"))));
}

TEST(Fix, DoesNotUnrollALanguageThatIsNotLl1) {
  const Fix fix = fix_of(language_of("S -> A | B\nA -> a A b | c\nB -> a B b b | d\n"));
  EXPECT_FALSE(fix.is_ll1);
  EXPECT_FALSE(fix.has_changed());
}

TEST(Fix, RefusesAnEmptyLanguage) {
  const Fix fix = fix_of(language_of("S -> S a\n"));
  EXPECT_FALSE(fix.is_ll1);
  EXPECT_FALSE(fix.has_changed());
}

TEST(Fix, RespellsAFileWithoutSpaces) {
  const Language before = language_of("S->Sab|Ac\nA->d|e\n");
  const Fix fix = fix_of(before);
  EXPECT_TRUE(fix.is_ll1);
  EXPECT_EQ(sentences_of(before.grammar(), 6), sentences_of(fix.result.grammar(), 6));
}

TEST(Explain, ShowsTheRewriteOnlyWhereItWorks) {
  const Language language = language_of("S -> A | if e then S T\nA -> a b | a c\nT -> else S | ε\n");
  const Sets sets(language.grammar());
  const Diagnostics findings = explain(language, sets, LlTable(sets)).findings;
  ASSERT_EQ(findings.size(), 2U);
  EXPECT_THAT(findings[0].help, HasSubstr("A -> a A'\nA' -> b | c"));
  EXPECT_THAT(findings[1].help, Not(HasSubstr("gramprobe fix")));
}

}  // namespace
}  // namespace gramprobe::testing
