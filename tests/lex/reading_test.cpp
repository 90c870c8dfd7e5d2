#include <gmock/gmock.h>

#include "gramprobe/generate/oracle.hpp"
#include "support/real_text.hpp"

namespace gramprobe {
namespace {

using testing::accepts_text;
using testing::language_of_files;
using testing::text_for;
using testing::token_names_in;

Language with_lexing(const std::string& grammar, Lexing lexing) {
  return language_of_files({{"g.txt", grammar}}, lexing);
}

constexpr const char* kSlashes = R"(grammar G;
s : e EOF ;
e : ID | RE | e '/' e ;
RE : '/' [a-z]+ {regexPossible()}? '/' ;
ID : [a-z]+ ;
)";

TEST(Reading, APredicateGivesCandidates) {
  const Language language = language_of_files({{"G.g4", kSlashes}});
  EXPECT_EQ(token_names_in(language, "a/b/c"), "ID '/' ID '/' ID");
  EXPECT_EQ(token_names_in(language, "a//b/"), "ID '/' RE");
}

TEST(Reading, TellsTheCostOfItsSearch) {
  const Language language = language_of_files({{"G.g4", kSlashes}});
  EXPECT_EQ(language.lexicon().scan("a/b").steps, 0U);
  EXPECT_GT(language.lexicon().scan("a/b/c/d/e/f/g").steps, language.lexicon().scan("a/b/c").steps);
}

TEST(Reading, OnlyCertainTextIsLabelled) {
  const Oracle oracle(language_of_files({{"G.g4", kSlashes}}));
  EXPECT_EQ(oracle.judge_text("a/b"), Validity::Valid);
  EXPECT_EQ(oracle.judge_text("a/b/c"), Validity::Unknown);
  EXPECT_EQ(oracle.judge_text("a/b/"), Validity::Invalid);
  EXPECT_EQ(text_for(oracle.language(), "RE"), "!");
}

TEST(Reading, GoesBackOverManyChoicesWithoutTryingEachWay) {
  const Language language = language_of_files(
      {{"G.g4", "grammar G; s : A (A | B)* 'x' | B (A | B)* 'y' ; A : 'a' {p()}? ; B : 'a' ;"}});
  const std::string many(200, 'a');
  EXPECT_TRUE(accepts_text(language, many + "y"));
  EXPECT_FALSE(accepts_text(language, many));
}

TEST(Reading, ACommandUnderAConditionGivesCandidates) {
  const Language language = language_of_files(
      {{"G.g4", "grammar G; tokens { TYPE } s : TYPE ID ; ID : [a-z] { if (isType()) setType(TYPE); } ;"}});
  EXPECT_EQ(token_names_in(language, "ab"), "TYPE ID");
}

TEST(Reading, ALiteralIsNotTheRuleThatStartsWithAPredicate) {
  EXPECT_TRUE(accepts_text(
      language_of_files({{"G.g4", "grammar G; s : '}' ; END : {inside()}? '}' -> popMode ; CLOSE : '}' ;"}}),
      "}"));
}

TEST(Reading, ContextualLexingHasSoftKeywords) {
  const std::string grammar = "%token ID /[a-z]+/\nS -> 'let' ID '=' ID";
  EXPECT_FALSE(accepts_text(with_lexing(grammar, Lexing::Longest), "let let = let"));
  EXPECT_EQ(token_names_in(with_lexing(grammar, Lexing::Contextual), "let let = let"), "'let' ID '=' ID");
}

TEST(Reading, ContextualLexingSpellsATokenThatAnotherShadows) {
  const std::string grammar = "%token KEY /[a-z]+/\n%token VALUE /[a-z]+/\nS -> KEY '=' VALUE";
  EXPECT_EQ(text_for(with_lexing(grammar, Lexing::Longest), "KEY = VALUE"), "!");
  EXPECT_EQ(text_for(with_lexing(grammar, Lexing::Contextual), "KEY = VALUE"), "a = a");
  EXPECT_TRUE(with_lexing(grammar, Lexing::Contextual).lexicon().lint().empty());
}

TEST(Reading, OnlyDynamicLexingTriesShorterMatches) {
  const std::string grammar = "%token WORD /[a-z]+/\nS -> WORD 'ing'";
  EXPECT_FALSE(accepts_text(with_lexing(grammar, Lexing::Contextual), "walking"));
  EXPECT_TRUE(accepts_text(with_lexing(grammar, Lexing::Dynamic), "walking"));
}

TEST(Reading, PatternsLookAround) {
  const auto tokens = [](const std::string& pattern, std::string_view text) {
    return token_names_in(
        with_lexing("%token A /" + pattern + "/\n%token B /[a-z]/\nS -> A B", Lexing::Longest), text);
  };
  EXPECT_EQ(tokens(R"(a(?=\s+b\b))", "a b a bc"), "A B B B B");
  EXPECT_EQ(tokens("(?<![a-z])a(?!b)", "ab ca ac"), "B B B B A B");
  EXPECT_EQ(tokens("x((?!yz).)*yz", "xayyzayz"), "A B B B");
  EXPECT_EQ(tokens("'(?!')(x'|.)*?'", "'x'b'c"), "A B");
  EXPECT_EQ(tokens("'.*?(?<!x)'", "'ax'b'c"), "A B");
}

TEST(Reading, SpelledTextMeetsTheLookAhead) {
  const Language language =
      with_lexing("%token NOT_IN /not(?= in)/\n%token NOT /not/\nS -> NOT_IN 'in' | NOT 'x' | NOT_IN 'x'",
                  Lexing::Longest);
  EXPECT_EQ(text_for(language, "NOT_IN in"), "not in");
  EXPECT_EQ(text_for(language, "NOT x"), "not x");
  EXPECT_EQ(text_for(language, "NOT_IN x"), "!");
}

}  // namespace
}  // namespace gramprobe
