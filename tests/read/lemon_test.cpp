#include <gmock/gmock.h>

#include "gramprobe/generate/oracle.hpp"
#include "support/reading.hpp"
#include "support/real_text.hpp"

namespace gramprobe::testing {
namespace {

Language lemon_language(std::string_view text) {
  return read_language(text, "parse.y");
}

TEST(Lemon, IsToldFromBnfThatEndsItsRulesWithADot) {
  EXPECT_EQ(read_language("sum ::= sum(L) PLUS sum(R). { add(L, R); }\nsum ::= ONE.", "g.txt").traits().name,
            "lemon");
  EXPECT_EQ(lemon_language("s ::= A.\n").traits().name, "lemon");
  EXPECT_NE(read_language("s ::= A t.\nt ::= B | C.\n", "g.txt").traits().name, "lemon");
}

TEST(Lemon, SkipsCodeAndLabelsAndMakesARuleOfAClass) {
  EXPECT_EQ(flat_text(lemon_language("%include { char c = '}'; }\n%type s {int}\n%token_class id ID|KEY.\n"
                                     "s(A) ::= id(B) PLUS/MINUS(C) ID|KEY. { A = B; }\ns ::= .\n")
                          .grammar()),
            "s -> id PLUS|MINUS id | ε; id -> ID | KEY; PLUS|MINUS -> PLUS | MINUS");
}

TEST(Lemon, ReadsConditionsAsWithNothingDefined) {
  const Language language = lemon_language(
      "s ::= A.\n%ifdef X\ns ::= B.\n%ifndef Y\ns ::= C.\n%endif\n%else\ns ::= D.\n%endif X\n"
      "%if X && X || !X\ns ::= E.\n%endif\n%if !(X || Y)\ns ::= F.\n%endif\n");
  EXPECT_EQ(flat_text(language.grammar()), "s -> A | D | F");
  EXPECT_EQ(language.grammar().info(Production(1)).span.start().line, 8U);
  EXPECT_EQ(language.assumptions().size(), 1U);
}

TEST(Lemon, AnAlternativeHasTheLevelOfItsFirstTokenThatHasOne) {
  const Language language =
      lemon_language("%left A.\n%left B.\ns ::= C C|A B.\ns ::= A. {} [B]\ns ::= A A. [C]\n");
  const auto level = [&](std::size_t index) {
    return language.grammar().info(Production(index)).precedence.value_or(Precedence()).level;
  };
  EXPECT_EQ(std::tuple(level(0), level(1), level(2)), std::tuple(1U, 2U, 0U));
}

TEST(Lemon, ATokenFallsBackOnlyWhereItHasNoAction) {
  const Language language = lemon_language(
      "%fallback ID KEY.\n%wildcard ANY.\ns ::= KEY ID.\ns ::= ID SEMI.\ns ::= OPEN rest SEMI.\nrest ::= "
      ".\nrest ::= rest ANY.\n");
  EXPECT_EQ(token_names_in(language, "KEY KEY"), "KEY ID");
  EXPECT_EQ(token_names_in(language, "OPEN KEY OPEN SEMI"), "OPEN ANY ANY SEMI");
  EXPECT_EQ(Oracle(language).judge_text("KEY SEMI"), Validity::Invalid);
  const Terminal keyword = language.grammar().find("KEY")->terminal();
  EXPECT_EQ(language.lexicon().spell(Sentence{keyword, keyword}), std::nullopt);
}

TEST(Lemon, NonassocIsLostInAStateThatShiftsNothingElse) {
  const std::string rules = "%nonassoc LT.\n%left PLUS.\ns ::= e.\ne ::= N.\ne ::= e LT e.\n";
  EXPECT_EQ(Oracle(lemon_language(rules)).judge_text("N LT N LT N"), Validity::Valid);
  EXPECT_EQ(Oracle(lemon_language(rules + "e ::= e PLUS e.\n")).judge_text("N LT N LT N"), Validity::Invalid);
}

TEST(Lemon, MistakesAreShownAtTheirLine) {
  const auto refusal = [](std::string_view text) {
    return ::testing::PrintToString(refusal_of(text, {.notation = "lemon"}));
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(refusal("s ::= A.\n%ifdef X\n"), HasSubstr("2:1 this condition has no `%endif`"));
  EXPECT_THAT(refusal("s ::= a | b.\n"), HasSubstr("1:9 this joins only tokens"));
  EXPECT_THAT(refusal("s ::= A\nt ::= B.\n"), HasSubstr("2:3 expected a symbol, or the `.`"));
  EXPECT_THAT(refusal("%left A.\n%right A.\ns ::= A.\n"), HasSubstr("2:8 `A` has a precedence already"));
  EXPECT_THAT(refusal("%if " + std::string(500, '(') + "\n%endif\n"), HasSubstr("limit"));
}

}  // namespace
}  // namespace gramprobe::testing
