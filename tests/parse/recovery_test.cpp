#include "gramprobe/parse/recovery/recovery.hpp"

#include <algorithm>
#include <numeric>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/recovery/repair.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

constexpr std::string_view kStatements = R"(
%token id /[a-z]+/
%token num /[0-9]+/
List -> List Stmt | ε
Stmt -> id '=' Expr ';' | '{' List '}'
Expr -> Expr '+' Expr | '(' Expr ')' | id | num
)";

Input input_of(const Language& language, std::string text) {
  return Input::from_text(language, make_source("input", std::move(text)), AtGap::GoOn);
}

std::vector<std::size_t> error_lines(std::string_view grammar, const std::string& text) {
  const Language language = language_of(grammar);
  const Input input = input_of(language, text);
  Budget budget;
  std::vector<std::size_t> lines;
  for (const SyntaxError& error : find_errors(Sets(language.grammar()), input, budget).errors) {
    lines.push_back(input.span_of(error.position).start().line);
  }
  return lines;
}

std::size_t edit_distance(const Sentence& from, const Sentence& to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const Terminal token : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t index = 0; index < to.size(); ++index) {
      const std::size_t cost =
          std::min({diagonal + (token == to[index] ? 0 : 1), row[index] + 1, row[index + 1] + 1});
      diagonal = std::exchange(row[index + 1], cost);
    }
  }
  return row.back();
}

TEST(Recovery, ReportsEachErrorOnceInAnAmbiguousGrammar) {
  EXPECT_THAT(error_lines(kStatements, "a = 1 + ;\nb = 2;\n{ c = (1 + 2;\nd = 4; }\ne e = 5;\n"),
              ElementsAre(1, 3, 5));
}

TEST(Recovery, SkipsAStretchOfNonsenseAsOneError) {
  EXPECT_THAT(error_lines(kStatements, "{ a = 1;\nb = ) ) = + = ( + + ;\nc = 1; }\nd = ;\n"),
              ElementsAre(2, 4));
}

TEST(Recovery, GoesOnAfterTextThatIsNoToken) {
  EXPECT_THAT(error_lines(kStatements, "a = 1 ? 2;\nb = @@@;\nc = 1;\nd = + 1;\n"), ElementsAre(1, 2, 4));
}

TEST(Recovery, ReportsManyOpenBracketsAtTheEndOnce) {
  EXPECT_THAT(error_lines(kStatements, "{ { { a = ((1"), ElementsAre(1));
}

TEST(Recovery, UsesTheInnermostErrorProduction) {
  const Language language = language_of(
      "%%\nlist : %empty | list stmt ;\nstmt : expr ';' | error ';' ;\nexpr : 'x' | '(' expr ')' | '(' error "
      "')' ;\n");
  const Input input = input_of(language, "(x x x); x; x x x; x;");
  Budget budget;
  const Recovery recovery = find_errors(Sets(language.grammar()), input, budget);
  ASSERT_EQ(recovery.errors.size(), 2U);
  EXPECT_EQ(recovery.errors[0].error_production, Production(6));
  EXPECT_EQ(recovery.errors[1].error_production, Production(3));
}

TEST(Recovery, TakesTheWordErrorForAnError) {
  const Language language = language_of("%%\ns : 'a' ';' | error ';' ;\n");
  const SourcePtr names = make_source("", "error ;");
  EXPECT_TRUE(Input::from_token_names(language.grammar(), names).scan_error());
  Budget budget;
  const Input input = Input::from_token_names(language.grammar(), names, AtGap::GoOn);
  EXPECT_EQ(find_errors(Sets(language.grammar()), input, budget).errors.size(), 1);
}

TEST(Recovery, CostsTheSameForEachErrorOfALongInput) {
  const Language language = language_of(kStatements);
  const Sets sets(language.grammar());
  const auto steps_for = [&](std::size_t errors) {
    std::string text;
    for (std::size_t index = 0; index < errors; ++index) {
      text += "a = 1; { b = (2); c = 3 + ; } d = 4;\n";
    }
    Budget budget;
    EXPECT_EQ(find_errors(sets, input_of(language, text), budget).errors.size(), errors);
    return budget.spent();
  };
  EXPECT_LT(steps_for(800), 10 * steps_for(100));
}

/// Any of these errors may be a bracket that was left out, and nothing shows otherwise until the input ends.
std::uint64_t steps_for_missing_commas(std::size_t errors, std::size_t elements_between,
                                       const char* fault = " , x x") {
  const Language language = language_of("value ::= 'x' | '[' value (',' value)* ']'");
  std::string text = "[ x";
  for (std::size_t index = 0; index < errors * elements_between; ++index) {
    text += index % elements_between == 0 ? fault : " , x";
  }
  Budget budget;
  const Input input = Input::from_token_names(language.grammar(), make_source("", text + " ]"));
  EXPECT_EQ(find_errors(Sets(language.grammar()), input, budget).errors.size(), errors);
  return budget.spent();
}

TEST(Recovery, DoesNotPayAtEachTokenForGuessesThatAreStillOpen) {
  constexpr std::uint64_t kMostStepsPerElement = 50;
  EXPECT_LT(steps_for_missing_commas(20, 200) - steps_for_missing_commas(20, 100),
            2000 * kMostStepsPerElement);
}

TEST(Recovery, DoesNotLetOpenGuessesPileUp) {
  EXPECT_LT(steps_for_missing_commas(400, 50), 6 * steps_for_missing_commas(100, 50));
  const char* const nested = " , [ x , x x ]";
  EXPECT_LT(steps_for_missing_commas(400, 1, nested), 6 * steps_for_missing_commas(100, 1, nested));
}

TEST(Recovery, FindsItsFirstErrorWhereEarleyDoes) {
  for_random_grammars(60, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    for (const Sentence& tokens : all_strings(grammar, 4)) {
      std::string names;
      for (const Terminal token : tokens) {
        names += grammar.name(token) + ' ';
      }
      Budget budget;
      const ParseResult parsed =
          EarleyParser(sets).parse(grammar.starts().front(), tokens, Want::Tree, budget);
      const Recovery recovery =
          find_errors(sets, Input::from_token_names(grammar, make_source("", names)), budget);
      ASSERT_EQ(recovery.errors.empty(), parsed.verdict == Verdict::Accepted) << names;
      if (!recovery.errors.empty()) {
        ASSERT_EQ(recovery.errors.front().position, parsed.position) << names;
        ASSERT_EQ(recovery.errors.front().expected, parsed.expected) << names;
      }
    }
  });
}

TEST(Repair, TakesAsFewEditsAsBruteForce) {
  constexpr std::size_t kLongest = 4;
  constexpr std::size_t kBound = 2;
  for_random_grammars(60, {.terminals = 2}, [&](const Grammar& grammar) {
    const Sets sets(grammar);
    const CountedSentences language = naive_language(grammar, kLongest + kBound);
    for (const Sentence& tokens : all_strings(grammar, kLongest)) {
      std::size_t least = kBound + 1;
      for (const auto& [sentence, trees] : language) {
        least = std::min(least, edit_distance(tokens, sentence));
      }
      Budget budget;
      const Repair repair = repair_tokens(sets, tokens, kBound, budget);
      ASSERT_EQ(repair.is_found ? repair.edits.size() : kBound + 1, least);
      ASSERT_TRUE(!repair.is_found || language.contains(repair.tokens));
    }
  });
}

TEST(Repair, EditsTheTextInPlace) {
  const Language language = language_of(kStatements);
  const Repair repair =
      repair_input(language, Sets(language.grammar()), input_of(language, "a = (1 + 2;\n\nb = 3 ?;\n"), {});
  EXPECT_EQ(repair.edits.size(), 2U);
  EXPECT_EQ(repair.text, "a = (1 + 2);\n\nb = 3 ;\n");
}

TEST(Repair, SaysHowManyEditsAreTooFew) {
  const Grammar grammar = grammar_of("S -> A A A\nA -> a a a\n");
  Budget budget;
  const Repair repair = repair_tokens(Sets(grammar), sentence_of(grammar, "a"), 5, budget);
  EXPECT_FALSE(repair.is_found);
  EXPECT_EQ(repair.least, 6U);
}

}  // namespace
}  // namespace gramprobe::testing
