#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/read/common/decode.hpp"
#include "support/inline_grammar.hpp"
#include "support/reading.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

std::string_view detected(std::string_view text, const std::string& path = "inline") {
  return name_of(read_language(text, path).syntax().notation);
}

std::string widened(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const std::string pair{static_cast<char>(unit >> 8U), static_cast<char>(unit & 0xFFU)};
    bytes += is_big_endian ? pair : std::string(pair.rbegin(), pair.rend());
  }
  return bytes;
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  for (std::size_t done = 0; done < count; ++done) {
    all += text;
  }
  return all;
}

TEST(Detection, GoesByContent) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"textbook", "F ::= ( E ) | 'id'\nE ::= E '+' F"},
      {"textbook", "S -> \"while\" E { S }"},
      {"textbook", "R -> R* | (R) | a"},
      {"textbook", "E = E + T\nE = E / T"},
      {"textbook", "expr : expr '+' NUM | NUM ;"},
      {"w3c", "a ::= b ( ',' b )"},
      {"w3c", "a ::= b* | c"},
      {"wirth", "<a> ::= <b> { \",\" <b> }"},
      {"wirth", "a → b ( \",\" b )* ;"},
      {"wirth", "a = b {\",\" b} ."},
      {"iso", "a = b, {',', b};"},
      {"abnf", "a = b *(\",\" b)"},
      {"abnf", "a = \"x\" / \"y\" ; one | two"},
      {"pgen", "a: b (',' b)* [',']"},
      {"bison", "%token A\n%%\ns: A;"},
      {"antlr", "// top\ngrammar G;\ns: 'a';"},
      {"coco", "COMPILER S\nPRODUCTIONS\nS = \"a\".\nEND S."}};
  for (const auto& [notation, text] : files) {
    EXPECT_EQ(detected(text, "misleading.bnf"), notation) << text;
  }
}

TEST(Detection, LetsTheExtensionSettleADoubt) {
  EXPECT_EQ(detected("a = b\nb = c", "g.txt"), "textbook");
  EXPECT_EQ(detected("a = b\nb = c", "g.ABNF"), "abnf");
}

TEST(Detection, SaysSoWhenOperatorsCouldBeTerminals) {
  EXPECT_THAT(remarks_on("S ::= S* | a"), ElementsAre(HasSubstr("--notation textbook")));
  EXPECT_THAT(refusal_of("S -> a", {.notation = "peg"}), ElementsAre(HasSubstr("choose textbook")));
}

TEST(SavedFiles, ReadAsTheCleanFile) {
  const std::vector<std::string> files{"\xEF\xBB\xBFS → 'é' T\nT → ε",
                                       "S → 'é' T\r\nT → ε\r\n",
                                       "S → 'é' T\rT → ε\r",
                                       "S\u00A0→\t‘é’\u2009T\u200B \nT → ε\x1A",
                                       "S -> '\xE9' T\nT -> eps",
                                       "S -> \x91\xE9\x92 T\nT -> eps",
                                       "\x1B[1mS\x1B[0m → 'é' T\nT → ε",
                                       widened(u"\uFEFFS → 'é' T\r\nT → 𝜀", false),
                                       widened(u"\uFEFFS → 'é' T\nT → ε", true),
                                       widened(u"S → 'é' T\nT → ε", false)};
  for (const std::string& bytes : files) {
    EXPECT_EQ(flat_text(bytes), "S -> 'é' T; T -> ε") << bytes;
  }
}

TEST(SavedFiles, NameTheCauseOtherwise) {
  EXPECT_THAT(remarks_on("S -> '\xE9'"), ElementsAre(StartsWith("note 1:7 this is not UTF-8")));
  EXPECT_THAT(remarks_on("S -> a S | Îµ"), ElementsAre(HasSubstr("wrong encoding makes of `ε`")));
  EXPECT_THAT(refusal_of("S -> a S | \uFFFD"), ElementsAre(HasSubstr("a character was lost")));
  EXPECT_THAT(refusal_of("%PDF-1.4 S -> a"), ElementsAre(HasSubstr("is a PDF document")));
  EXPECT_THAT(refusal_of(std::string("S -> a\0 b c", 11)), ElementsAre(HasSubstr("zero bytes")));
  EXPECT_THAT(refusal_of(""), ElementsAre(HasSubstr("no grammar rules")));
}

TEST(SavedFiles, KeepAnInputsLineBreaksAndQuotes) {
  EXPECT_EQ(decode_input(widened(u"\uFEFF“a”\r\n", false), "input")->text(), "“a”\r\n");
  EXPECT_EQ(decode_input("\xEF\xBB\xBF\xE9\r", "input")->text(), "é\r");
}

TEST(Limits, AreNamedInTheRefusal) {
  EXPECT_THAT(refusal_of("a = 1000000*b"), ElementsAre(HasSubstr("10,000 repetitions")));
  EXPECT_THAT(refusal_of("a = 9999(9999(9999%x30))"), ElementsAre(HasSubstr("4,000,000 symbols")));
  EXPECT_THAT(refusal_of("a ::= " + repeated("(", 5000) + "'x'" + repeated(")*", 5000)),
              ElementsAre(HasSubstr("200 levels")));
  EXPECT_THAT(refusal_of("a ::= 'x'" + repeated("?", 5000)), ElementsAre(HasSubstr("200 levels")));
  EXPECT_THAT(refusal_of(std::string(kMaxGrammarBytes + 1, ' ')), ElementsAre(HasSubstr("16 MB")));
  EXPECT_EQ(refusal_of(repeated("S -> 'a\n", 100)).size(), 20);
}

TEST(Starts, AreFoundWithOrWithoutAngles) {
  const Language language =
      read_language("<a> ::= <item>\n<item> ::= x", "inline", {.starts = {"item", "<a>"}});
  EXPECT_THAT(language.grammar().starts(), ElementsAre(Nonterminal(1), Nonterminal(0)));
  EXPECT_THAT(refusal_of("<a> ::= <item>\n<item> ::= x", {.starts = {"itme"}}),
              ElementsAre(HasSubstr("did you mean `<item>`?")));
  EXPECT_THAT(refusal_of("S -> a\n%start T"), ElementsAre(StartsWith("error 2:8 there is no rule `T`")));
}

TEST(UndefinedNames, AreErrorsWhereTheyAreSurelyMistakes) {
  EXPECT_THAT(remarks_on("Expr -> Trem + Expr\nTerm -> id"),
              ElementsAre("error 1:9 `Trem` is used but never defined / did you mean `Term`?"));
  EXPECT_THAT(remarks_on("S -> a B"), ElementsAre(StartsWith("error 1:8 `B`")));
  EXPECT_THAT(remarks_on("stmt -> if exrp\nexpr -> id"), ElementsAre(StartsWith("error 1:12")));
  EXPECT_THAT(remarks_on("a = 1*b"), ElementsAre(StartsWith("error 1:7 `b`")));
}

TEST(UndefinedNames, AreWarningsWhereTheyMayBeTokens) {
  EXPECT_THAT(remarks_on("<sum> ::= <number> + <sum>"), ElementsAre(StartsWith("warning 1:11")));
  EXPECT_THAT(remarks_on("Sum -> Number + Sum"), ElementsAre(StartsWith("warning 1:8")));
}

TEST(UndefinedNames, AreTerminalsWhereTheyLookLikeThem) {
  EXPECT_THAT(remarks_on("Import -> import ID Type\nType -> type | NUM"), IsEmpty());
  EXPECT_THAT(remarks_on("stmt -> if expr then stmt\nexpr -> id | NUM"), IsEmpty());
  EXPECT_THAT(remarks_on("%token Number\nSum -> Number + Sum"), IsEmpty());
}

}  // namespace
}  // namespace gramprobe::testing
