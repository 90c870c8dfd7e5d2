#include <algorithm>
#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/parallel.hpp"
#include "lex/scanning.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::string_view kProgram = R"(
    IF : 'if'; DOTS : '...'; DOT : '.'; SLASH : '/'; ID : [a-z]+; INT : [0-9]+;
    STRING : '"' (~["\\] | '\\' [n"] | '\\u' [0-9] [0-9])* '"';
    WS : [ \n]+ -> skip; COMMENT : '//' ~'\n'* -> skip;)";

std::optional<std::string> spelled(const Language& language, std::string_view words,
                                   Spacing spacing = Spacing::Tight,
                                   const std::vector<std::string_view>& kept = {}) {
  return language.lexicon().spell(sentence_of(language.grammar(), words), spacing, kept);
}

std::set<std::string> random_texts(const Language& language, std::string_view words, Spacing spacing,
                                   std::size_t count) {
  const Sentence tokens = sentence_of(language.grammar(), words);
  std::set<std::string> texts;
  Random random(1);
  for (std::string text; count > 0; --count) {
    EXPECT_TRUE(language.lexicon().spell_randomly(tokens, spacing, random, text));
    EXPECT_EQ(scanned(language, text), words) << text;
    texts.insert(text);
  }
  return texts;
}

TEST(Speller, GivesPlainLexemes) {
  EXPECT_EQ(spelled(lexer_of(kProgram), "IF ID DOT INT STRING", Spacing::Readable), R"(if a . 1 "a")");
}

TEST(Speller, SeparatesOnlyWhereItMust) {
  const Language language = lexer_of(kProgram);
  EXPECT_EQ(spelled(language, "IF ID INT INT DOT"), "if a1 1.");
  EXPECT_EQ(spelled(language, "SLASH SLASH"), "/ /");
  EXPECT_EQ(spelled(language, "DOT DOT DOT"), ".. .");
}

TEST(Speller, NeverSpellsAKeywordForAnIdentifier) {
  const Language language = lexer_of("A : 'a'; ID : [a-c];");
  EXPECT_EQ(random_texts(language, "ID", Spacing::Tight, 100), (std::set<std::string>{"b", "c"}));
}

TEST(Speller, ChoosesAnotherLexemeWhereNoSeparatorExists) {
  const Language language = lexer_of("WORD : 'a'+; MARK : 'a' 'b' | '!!!';  GLUED : 'a'+ 'b';");
  EXPECT_EQ(spelled(language, "WORD MARK"), "a!!!");
  EXPECT_EQ(spelled(language, "WORD WORD"), std::nullopt);
}

TEST(Speller, GoesBackOnAnEarlierLexeme) {
  EXPECT_EQ(spelled(lexer_of("A : 'a' | 'bb'; X : 'x'; AX : 'ax';"), "A X"), "bbx");
}

TEST(Speller, StopsAMatchThatReadsFarAhead) {
  const Language language = lexer_of(R"(TAG : '<' ~[!>]* '>'; LT : '<'; GT : '>'; S : '"' ~'"'* '"';)");
  EXPECT_THAT(spelled(language, "LT S GT").value(), HasSubstr("!"));
}

TEST(Speller, EntersAModeBySkippedText) {
  const Language language =
      lexer_of("A : 'a'; IN : '<' -> skip, pushMode(M); mode M; B : 'b'; OUT : '>' -> skip, popMode;");
  EXPECT_EQ(spelled(language, "A B A"), "a<b>a");
}

TEST(Speller, BuildsATokenFromMore) {
  const Language language = lexer_of(R"(
      QUOTE : '"' -> more, pushMode(M); mode M; TEXT : '"' -> popMode; PART : [a-z] -> more;)");
  EXPECT_EQ(spelled(language, "TEXT TEXT"), R"("""")");
  EXPECT_EQ(spelled(language, "TEXT TEXT", Spacing::Tight, {R"("abc")"}), R"("abc""")");
  EXPECT_EQ(language.lexicon().plain_lexeme(sentence_of(language.grammar(), "TEXT")[0]), R"("")");
  EXPECT_GT(random_texts(language, "TEXT", Spacing::Tight, 100).size(), 10U);
}

TEST(Speller, MindsTheEndOfTheInput) {
  const Language language = lexer_of("LAST : 'x' EOF; X : 'x'; WS : ' ' -> skip;");
  EXPECT_EQ(spelled(language, "X LAST"), "xx");
  EXPECT_EQ(spelled(language, "X"), "x ");
  EXPECT_EQ(spelled(language, "LAST X"), std::nullopt);
}

TEST(Speller, ChargesForASearchAndNotForTheGreedyPass) {
  const Language language = lexer_of("LAST : 'x' EOF; X : 'x'; WS : ' ' -> skip;");
  const auto steps_for = [&](std::string_view tokens) {
    Budget tally;
    std::ignore =
        language.lexicon().spell(sentence_of(language.grammar(), tokens), Spacing::Tight, {}, &tally);
    return tally.spent();
  };
  EXPECT_EQ(steps_for("X LAST"), 0U);
  EXPECT_GT(steps_for("LAST X"), 0U);
}

TEST(Speller, KnowsTheTokensThatHaveNoText) {
  const Language language =
      lexer_of(R"(ID : [a-z]+; IF : 'if'; HALF : [\uD800-\uDBFF]; mode UNUSED; X : '!';)");
  for (const Terminal token : sentence_of(language.grammar(), "IF HALF X")) {
    EXPECT_FALSE(language.lexicon().can_spell(token));
  }
  EXPECT_TRUE(language.lexicon().can_spell(sentence_of(language.grammar(), "ID")[0]));
}

TEST(Speller, KeepsTheLexemesThatItIsGiven) {
  const Language language = lexer_of(kProgram);
  EXPECT_EQ(spelled(language, "ID ID INT", Spacing::Tight, {"count", "", "42"}), "count a42");
  EXPECT_EQ(spelled(language, "ID", Spacing::Tight, {"if"}), std::nullopt);
}

TEST(Speller, ReachesEveryPartOfAPattern) {
  const std::set<std::string> texts = random_texts(lexer_of(kProgram), "STRING", Spacing::Tight, 3000);
  EXPECT_GT(texts.size(), 500U);
  EXPECT_THAT(texts, Contains(HasSubstr("\\u")));
  EXPECT_THAT(texts, Contains(HasSubstr("\\\"")));
  EXPECT_THAT(texts, Contains(R"("")"));
  EXPECT_TRUE(std::ranges::any_of(texts, [](const std::string& text) {
    return std::ranges::any_of(text, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; });
  }));
}

TEST(Speller, PutsCommentsOnlyInVariedText) {
  const Language language = lexer_of(kProgram);
  EXPECT_THAT(random_texts(language, "IF SLASH ID", Spacing::Varied, 300), Contains(HasSubstr("//")));
  EXPECT_THAT(random_texts(language, "IF SLASH ID", Spacing::Readable, 300), Not(Contains(HasSubstr("//"))));
}

TEST(Speller, GivesOneTextForASeedOnAnyThreadAndInAnyOrder) {
  const auto texts_by = [](unsigned jobs, bool backwards) {
    const Language language = lexer_of(kProgram);
    const Sentence tokens = sentence_of(language.grammar(), "STRING ID INT IF");
    std::vector<std::string> texts(200);
    parallel_for(texts.size(), jobs, [&](std::size_t turn) {
      const std::size_t index = backwards ? texts.size() - 1 - turn : turn;
      Random random(7, index);
      EXPECT_TRUE(language.lexicon().spell_randomly(Tokens(tokens).subspan(index % 4), Spacing::Varied,
                                                    random, texts[index]));
    });
    return texts;
  };
  EXPECT_EQ(texts_by(1, false), texts_by(4, true));
}

}  // namespace
}  // namespace gramprobe::testing
