#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/lex/patterns/regex.hpp"
#include "lex/scanning.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Expression pattern_of(const std::string& regex) {
  return parse_regex(Span(make_source("regex", regex), 0, regex.size()));
}

/// The grammar `S -> A B C` with rules that no reader is needed for.
Language with_rules(std::vector<TokenRule> rules) {
  const Language plain = language_of("%token A\n%token B\n%token C\nS -> A B C");
  Syntax syntax = plain.syntax();
  syntax.lexical.rules = std::move(rules);
  return {plain.source(), syntax, plain.grammar(), {}};
}

TEST(Scanner, TakesTheLongestMatchAndThenTheEarliestRule) {
  const Language language = lexer_of("IF : 'if'; ID : [a-z]+; WS : ' ' -> skip;");
  EXPECT_EQ(scanned(language, "if iff i"), "IF ID ID");
  EXPECT_EQ(scanned(language, "if ?"), "IF !3");
  EXPECT_EQ(scanned(language, ""), "");
}

TEST(Scanner, BacksUpToTheLastMatch) {
  EXPECT_EQ(scanned(lexer_of("INT : [0-9]+; REAL : INT '.' INT; RANGE : '..';"), "1..2.5"), "INT RANGE REAL");
}

TEST(Scanner, GivesEachTokenItsBytesAcrossChunks) {
  const Language language = lexer_of("WORD : [a-zé]+; WS : ' '+ -> skip;");
  const std::string text = repeated("aé  ", 1000);
  const ScannedText result = language.lexicon().scan(text);
  ASSERT_EQ(result.lexemes.size(), 1000U);
  for (std::uint32_t index = 0; index < 1000; ++index) {
    EXPECT_EQ(result.lexemes[index].begin, index * 5);
    EXPECT_EQ(result.lexemes[index].end, index * 5 + 3);
  }
  EXPECT_EQ(language.lexicon().scan(text, Lexemes::Drop).tokens, result.tokens);
}

TEST(Scanner, SpellsAnUndefinedTokenAsItsName) {
  const Language language = language_of("E -> id + E | id");
  EXPECT_EQ(scanned(language, "id+id"), "id + id");
  EXPECT_EQ(scanned(language, " id +\n\tid "), "id + id");
}

TEST(Scanner, PutsLiteralsBeforePatterns) {
  EXPECT_EQ(scanned(language_of("%token NAME /[a-z]+/\nS -> let NAME"), "let letter"), "let NAME");
}

TEST(Scanner, RejectsBytesThatAreNotUtf8) {
  const Language language = lexer_of("ANY : .;");
  EXPECT_EQ(scanned(language, "a\xFF"), "ANY !1");
  EXPECT_EQ(scanned(language, "\xED\xA0\x80"), "!0");
  EXPECT_EQ(scanned(language, std::string("😀\0", 5)), "ANY ANY");
}

TEST(Scanner, EndsALazyLoopAtItsFirstChance) {
  EXPECT_EQ(scanned(lexer_of("C : '/*' .*? '*/'; X : 'x';"), "/* a */x/**/"), "C X C");
  EXPECT_EQ(scanned(lexer_of(R"(S : '"' ('\\"' | .)*? '"';)"), R"("a\"b""")"), "S S");
  EXPECT_EQ(scanned(lexer_of("A : 'a'+?; B : 'b' 'c'??; C : 'c';"), "aabc"), "A A B C");
}

TEST(Scanner, DropsOnlyTheLazyWaysThatRankBelowAMatch) {
  EXPECT_EQ(scanned(lexer_of("I : .*? ('a' | 'ab'); J : .;"), "ab"), "I J");
  EXPECT_EQ(scanned(lexer_of("I : .*? ('ab' | 'a'); J : .;"), "ab"), "I");
}

TEST(Scanner, FollowsModesWithAStack) {
  const Language language = lexer_of(R"(
      OPEN : '(' -> pushMode(IN); OUT : [a-z)];
      mode IN; AGAIN : '(' -> pushMode(IN), type(OPEN); CLOSE : ')' -> popMode; WORD : [a-z];)");
  EXPECT_EQ(scanned(language, "a(a(a)a)a)"), "OUT OPEN WORD OPEN WORD CLOSE WORD CLOSE OUT OUT");
  EXPECT_EQ(scanned(lexer_of("A : 'a' -> popMode;"), "a"), "!0");
}

TEST(Scanner, JoinsMoreToTheNextToken) {
  const Language language = lexer_of(R"(
      WS : ' ' -> skip; QUOTE : '"' -> more, mode(TEXT);
      mode TEXT; STRING : '"' -> mode(DEFAULT_MODE); PART : . -> more;)");
  const ScannedText result = language.lexicon().scan(R"( "a b")");
  ASSERT_EQ(result.lexemes.size(), 1U);
  EXPECT_EQ(result.lexemes[0].begin, 1U);
  EXPECT_EQ(result.lexemes[0].end, 6U);
}

TEST(Scanner, TakesAnEmptyMatchOnlyIfItChangesTheMode) {
  EXPECT_EQ(scanned(lexer_of("A : 'a' -> pushMode(M); C : 'c'; mode M; B : 'b'; END : -> popMode;"), "abc"),
            "A B END C");
  EXPECT_EQ(scanned(lexer_of("A : 'a'*;"), "aab"), "A !2");
  EXPECT_EQ(scanned(lexer_of("A : -> skip, mode(M); mode M; B : -> skip, mode(DEFAULT_MODE);"), "x"), "!0");
}

TEST(Scanner, MatchesTheEndOfTheInputInsideARule) {
  const Language language = lexer_of(R"(LINE : '#' [a-z]* ('\n' | EOF); HASH : '#'; X : '!';)");
  EXPECT_EQ(scanned(language, "#a\n#!#b"), "LINE HASH X LINE");
  EXPECT_EQ(scanned(language, "#"), "LINE");
}

TEST(Scanner, NestsRecursiveRules) {
  const Language braces = lexer_of("BLOCK : '{' (BLOCK | ~[{}])* '}';");
  EXPECT_EQ(scanned(braces, repeated("{a", 100'000) + repeated("}", 100'000) + "{}"), "BLOCK BLOCK");
  EXPECT_EQ(scanned(braces, "{{{{{}}}}"), "!0");
  const Language comments = lexer_of("C : '/*' (C | .)*? '*/'; X : 'x';");
  EXPECT_EQ(scanned(comments, repeated("/* ", 200) + repeated(" */", 200) + "x"), "C X");
}

TEST(Scanner, RefusesLeftRecursionThatIsNoLoop) {
  EXPECT_EQ(scanned(lexer_of("A : A 'b' | 'a';"), "abba"), "A A");
  EXPECT_THAT([] { return scanned(lexer_of("A : B 'a' | 'c'; fragment B : A 'b';"), "c"); },
              ThrowsMessage<InputError>(HasSubstr("starts with itself")));
}

TEST(Scanner, ScansAndSpellsATokenWhoseAutomatonExplodes) {
  const Language language = language_of("%token T /[ab]*a[ab]{40}/\nS -> T T");
  EXPECT_EQ(scanned(language, "bba" + repeated("ab", 20)), "T");
  EXPECT_EQ(scanned(language, "b" + repeated("ab", 20)), "!0");
  EXPECT_EQ(scanned(language, language.lexicon().spell(sentence_of(language.grammar(), "T T")).value()),
            "T T");
}

TEST(Scanner, DoesNotReadOnInVainTwice) {
  // A plain scanner takes 2 × 10^10 steps on this.
  const Language language = lexer_of("A : 'a'; B : ('aa')* 'b';");
  EXPECT_EQ(language.lexicon().scan(std::string(200'000, 'a')).tokens.size(), 200'000U);
}

TEST(Scanner, DoesNotReadOnInVainTwiceWhereStatesAreNotBuiltAhead) {
  const Language language = lexer_of("A : 'a'; B : 'a'* NEST; fragment NEST : '(' NEST? ')';");
  const ScannedText result = language.lexicon().scan(std::string(200'000, 'a') + "((((((");
  EXPECT_EQ(result.tokens.size(), 200'000U);
  EXPECT_EQ(result.error_offset, 200'000U);
}

TEST(Scanner, RefusesExceptionsThatDoubleAtEachLevel) {
  std::vector<TokenRule> rules{{.name = "E0", .pattern = pattern_of("a")}};
  for (int level = 1; level < 30; ++level) {
    const Expression below{.kind = Expression::Kind::Name, .text = rules.back().name};
    rules.push_back({.name = "E" + std::to_string(level),
                     .pattern = {.kind = Expression::Kind::Except, .items = {below, below}}});
  }
  EXPECT_THAT([&] { return scanned(with_rules(rules), "a"); },
              ThrowsMessage<InputError>(HasSubstr("10,000 others")));
}

TEST(Scanner, LeavesOutAnException) {
  const Expression except{.kind = Expression::Kind::Except,
                          .items = {pattern_of("[a-z]+"), pattern_of("xml")}};
  const Language language =
      with_rules({{.name = "A", .pattern = except}, {.name = "B", .pattern = pattern_of("xml")}});
  EXPECT_EQ(scanned(language, "xm xml xmls"), "A B A");
}

TEST(Scanner, HonoursLineStartsAndTrailingContext) {
  const Language language =
      with_rules({{.name = "A", .pattern = pattern_of("x"), .needs_line_start = true},
                  {.name = "B", .pattern = pattern_of("x+"), .followed_by = pattern_of("y+")},
                  {.name = "C", .pattern = pattern_of("[xy]")}});
  EXPECT_EQ(scanned(language, "xx\nx xxyy"), "A C A B C C");
  EXPECT_EQ(scanned(language, language.lexicon().spell(sentence_of(language.grammar(), "C A B C")).value()),
            "C A B C");
}

TEST(TokenLint, NamesTheTokenThatShadowsAnother) {
  const Diagnostics findings = lexer_of("ID : [a-z]+; IF : 'if'; SIGN : [a+];").lexicon().lint();
  ASSERT_EQ(findings.size(), 1U);
  EXPECT_EQ(name_of(findings[0].code), "shadowed-token");
  EXPECT_EQ(findings[0].subject, "IF");
  EXPECT_THAT(findings[0].message, HasSubstr("goes to `ID`"));
}

TEST(TokenLint, SparesATokenThatHasAChance) {
  EXPECT_THAT(lexer_of("ID : {p}? [a-z]+; IF : 'if';").lexicon().lint(), ::testing::IsEmpty());
  EXPECT_THAT(lexer_of("ID : [a-z]+; IF : 'if'; ALSO : '?' -> type(IF);").lexicon().lint(),
              ::testing::IsEmpty());
}

TEST(TokenLint, ReportsATokenThatMatchesTheEmptyString) {
  const Diagnostics findings = lexer_of("DIGITS : [0-9]*; WS : ' '* -> skip;").lexicon().lint();
  ASSERT_EQ(findings.size(), 1U);
  EXPECT_EQ(name_of(findings[0].code), "empty-token");
}

}  // namespace
}  // namespace gramprobe::testing
