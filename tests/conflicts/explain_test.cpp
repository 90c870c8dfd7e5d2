#include "gramprobe/conflicts/explain.hpp"

#include <gmock/gmock.h>

#include "gramprobe/analysis/ll/lookahead_sets.hpp"
#include "gramprobe/parse/engines/choice.hpp"
#include "gramprobe/parse/engines/predictive.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

struct Explained {
  explicit Explained(std::string_view text, const ExplainOptions& options = {})
      : language(language_of(text)),
        sets(language.grammar()),
        table(sets),
        result(explain(language, sets, table, options)) {}

  [[nodiscard]] std::string text() const { return diagnostic_text(result.findings.at(0)); }
  [[nodiscard]] Cause cause() const { return result.conflicts.at(0).cause; }

  Language language;
  Sets sets;
  LlTable table;
  Explanation result;
};

std::string repeated(std::string_view piece, std::size_t count) {
  std::string text;
  for (std::size_t index = 0; index < count; ++index) {
    text += piece;
  }
  return text;
}

TEST(Explain, TellsLlkFromStrongLlk) {
  const Explained explained("S -> a A a a | b A b a\nA -> b | ε");
  EXPECT_EQ(explained.result.least_k, 2);
  EXPECT_EQ(explained.result.least_strong_k, 3);
}

TEST(Explain, SeesNoConflictInALineThatMayEndTheInput) {
  for (const char* rules : {"file: line*; line: 'x'+ ('n' | EOF);", "s: 'b' ('c' EOF)? ('a' EOF)*;",
                            "s: 'a' s ('b' | EOF) | 'c';"}) {
    EXPECT_EQ(Explained(std::string("grammar g; ") + rules).result.summary, "LL(1): no conflicts") << rules;
  }
}

TEST(Explain, KeepsAConflictThatOnlyTheEndOfTheInputShows) {
  EXPECT_EQ(Explained("grammar g; file: line 'y'?; line: 'x' (EOF | );").cause(), Cause::Ambiguity);
  EXPECT_EQ(Explained("grammar g; file: line*; line: 'x' 'n' | 'x' EOF;").result.least_k, 2);
}

TEST(Explain, ClaimsNoBoundOnLookaheadFromCopiesOfOneAlternative) {
  const Explained explained("grammar g; file: line*; line: 'x' 'a'* ('n' | EOF) | 'x' 'b' 'n';", {.k = 2});
  EXPECT_EQ(explained.result.verdict, LlVerdict::Undecided);
  EXPECT_THAT(explained.text(), HasSubstr("one alternative stands here twice"));
  EXPECT_EQ(Explained("grammar g; file: line file | 'x' 'b' | ; line: 'x' 'a'* ('n' | EOF);", {.k = 2})
                .result.verdict,
            LlVerdict::Undecided);
}

TEST(Explain, FindsAKWhereNoStrongOneExists) {
  const Explained never_strong("S -> x A b | y A a b\nA -> a | ε");
  EXPECT_EQ(never_strong.result.least_k, 2);
  EXPECT_EQ(never_strong.result.least_strong_k, std::nullopt);
}

TEST(Explain, LooksFarAheadButSaysWhereItStopped) {
  EXPECT_EQ(Explained("S -> A b | B c\nA -> " + repeated("a ", 20) + "\nB -> A").result.least_k, 21);
  const Explained beyond("S -> A b | B c\nA -> " + repeated("a ", 40) + "\nB -> A");
  EXPECT_EQ(beyond.result.least_k, std::nullopt);
  EXPECT_EQ(beyond.cause(), Cause::Undecided);
  EXPECT_THAT(beyond.result.summary, HasSubstr("above 32"));
}

TEST(Explain, ShowsThePrefixThatRepeatsInDifferentRules) {
  const Explained explained("S -> A | B\nA -> a A b | c\nB -> a B b b | d");
  EXPECT_EQ(explained.cause(), Cause::Unbounded);
  EXPECT_THAT(explained.text(), HasSubstr("both can read `a` any number of times"));
}

TEST(Explain, OneLeftRecursionIsOneFinding) {
  const Explained explained("E -> E + T | F\nF -> E * T | T\nT -> a | b | c");
  ASSERT_EQ(explained.result.findings.size(), 1);
  EXPECT_EQ(name_of(explained.result.findings[0].code), "left-recursion");
  EXPECT_EQ(explained.result.conflicts.size(), 6);
}

TEST(Explain, ARequiredKLeavesOnlyWhatItDoesNotSettle) {
  const std::string text = "S -> A B\nA -> a b | a c\nB -> x x y | x x z";
  const Explained two(text, {.k = 2});
  EXPECT_EQ(two.result.verdict, LlVerdict::Fails);
  ASSERT_EQ(two.result.findings.size(), 1);
  EXPECT_EQ(name_of(two.result.findings[0].code), "llk-conflict");
  EXPECT_EQ(two.result.findings[0].subject, "B: x x y | x x z");
  const Explained three(text, {.k = 3});
  EXPECT_EQ(three.result.verdict, LlVerdict::Holds);
  EXPECT_TRUE(three.result.findings.empty());
}

TEST(Explain, WithoutBudgetAKIsUndecidedAndNotDenied) {
  const Explained explained("S -> a a b | a a c", {.effort = {.scale = 1e-9}, .k = 3});
  EXPECT_EQ(explained.result.verdict, LlVerdict::Undecided);
  EXPECT_EQ(name_of(explained.result.findings.at(0).code), "llk-undecided");
}

TEST(Explain, TheLeastKIsThatOfTheWholeGrammarWhenOneRuleIsAsked) {
  const Explained explained("S -> A B\nA -> a b | a c\nB -> x x y | x x z", {.rule = Nonterminal(1)});
  EXPECT_EQ(explained.result.conflicts.size(), 1);
  EXPECT_EQ(explained.result.least_k, 3);
}

TEST(Explain, TheDanglingElseLosesNothingUnlessTheEmptyChoiceIsPreferred) {
  const std::string text = "S -> if S E | s\nE -> else S | ε";
  const Explained usual(text);
  EXPECT_TRUE(usual.result.losses.empty());
  EXPECT_THAT(usual.text(), HasSubstr("`else` goes with the nearest `if`"));
  const std::vector<std::string> preferences{"E ->"};
  const Explained empty(text, {.preferred = read_preferences(usual.language.grammar(), preferences)});
  EXPECT_EQ(empty.result.losses.at(0).tokens, sentence_of(empty.language.grammar(), "if if s else s"));
}

TEST(Explain, FindsALossBehindAHarmlessShortestWitness) {
  const Explained explained("S -> a | A\nA -> a | a b");
  EXPECT_THAT(explained.text(), HasSubstr("always takes `a` rejects the valid input `a b`"));
}

TEST(Explain, AnInputIsCalledLostExactlyIfTheUsualParserLosesOne) {
  for_random_grammars(100, {.rules = 3, .terminals = 2}, [](const Grammar& random) {
    if (!Sets(random).yields().of(random.starts().front()).exists()) {
      return;
    }
    const Explained explained(text_of(random), {.effort = {.scale = 0.05}});
    const Grammar& grammar = explained.language.grammar();
    if (!find_left_recursion(explained.sets).empty()) {
      return;
    }
    const PredictiveParser parser(explained.sets, explained.table);
    const auto is_lost = [&](const Sentence& tokens) {
      Budget budget;
      return parser.parse(grammar.starts().front(), tokens, Want::Verdict, budget).verdict !=
             Verdict::Accepted;
    };
    for (const auto& [tokens, trees] : naive_language(grammar, 5)) {
      ASSERT_TRUE(!is_lost(tokens) || !explained.result.losses.empty());
    }
    ASSERT_TRUE(std::ranges::all_of(explained.result.losses, is_lost, &Loss::tokens));
  });
}

TEST(Explain, TenThousandAlternativesGetTheirK) {
  std::string text = "S -> a t";
  for (int index = 0; index < 10'000; ++index) {
    text += " | a t" + std::to_string(index);
  }
  EXPECT_EQ(Explained(text).result.least_k, 2);
}

TEST(Explain, AnAstronomicalWitnessIsNotBuilt) {
  std::string text = "S -> A0 b | A0 c\n";
  for (int index = 0; index < 60; ++index) {
    text += "A" + std::to_string(index) + " ->" + repeated(" A" + std::to_string(index + 1), 2) + "\n";
  }
  const Explained explained(text + "A60 -> a", {.effort = {.scale = 0.01}});
  EXPECT_THAT(explained.text(), HasSubstr("too large"));
  EXPECT_THAT(explained.result.summary, Not(HasSubstr("for any k")));
}

TEST(LookaheadSets, RefuseToBlowUp) {
  const Grammar grammar = grammar_of("S -> T S | ε\nT -> a | b | c | d | e | f | g | h");
  EXPECT_THROW(static_cast<void>(lookahead_sets(Sets(grammar), 8)), InputError);
}

}  // namespace
}  // namespace gramprobe::testing
