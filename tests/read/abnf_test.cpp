#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/inline_grammar.hpp"
#include "support/reading.hpp"
#include "support/real_text.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

TEST(Abnf, IgnoresCaseUnlessTold) {
  const Language language =
      language_of("Rule = \"ab\" OTHER\nother = %s\"cd\" / %x65.66 / %d103-104 / %b1101001");
  for (const char* text : {"aBcd", "ABef", "abh", "abi"}) {
    EXPECT_TRUE(accepts_text(language, text)) << text;
  }
  for (const char* text : {"abCD", "abEF", "ab cd"}) {
    EXPECT_FALSE(accepts_text(language, text)) << text;
  }
}

TEST(Abnf, CountsRepetitions) {
  const Language language = language_of("a = 2*3DIGIT *1\"-\" 2ALPHA 0<nothing>");
  EXPECT_TRUE(accepts_text(language, "123-ab"));
  EXPECT_FALSE(accepts_text(language, "1ab"));
  EXPECT_FALSE(accepts_text(language, "1234ab"));
  EXPECT_THAT(language.diagnostics(), IsEmpty());
}

TEST(Abnf, MakesDisjointClassesItsTerminals) {
  EXPECT_EQ(flat_text("a = %x61-7A %x61-66 %x0A"), "a -> a#1 [a-f] #x0A; a#1 -> [a-f] | [g-z]");
}

TEST(Abnf, AddsOnlyTheCoreRulesInUseAndNotDefined) {
  EXPECT_EQ(flat_text("a = crlf\nLF = %x21"), "a -> CRLF; LF -> '!'; CRLF -> CR LF; CR -> #x0D");
}

TEST(Abnf, ReadsTextCopiedFromAnRfc) {
  const std::string text =
      "   a = b ; first / last\n\nDoe            Standards Track        [Page 4]\n\f\nRFC 9999    Title\n\n"
      "       / %x31\n   b = %x32\n   A =/ %x33\n";
  EXPECT_EQ(flat_text(text), "a -> b | '1'; b -> '2'; a -> '3'");
  EXPECT_THAT(remarks_on(text), IsEmpty());
}

TEST(Abnf, ReadsTheListsOfHttp) {
  const Language language = language_of("a = 1#DIGIT");
  EXPECT_TRUE(accepts_text(language, "1, 2,3"));
  EXPECT_FALSE(accepts_text(language, ""));
}

TEST(Abnf, WarnsOfProseValuesAndSecondDefinitions) {
  EXPECT_THAT(remarks_on("a = *b\nb = <see elsewhere>\nB = %x30"),
              ElementsAre(StartsWith("warning 2:5"), HasSubstr("write `=/`")));
}

TEST(Abnf, ReportsEveryBrokenRule) {
  EXPECT_THAT(refusal_of("a = 3*2b\nb = %x39-30\nc = ( %x30\nd = %x30 /\ne = %x30"),
              ElementsAre(StartsWith("error 1:5"), StartsWith("error 2:5"), StartsWith("error 3:5"),
                          StartsWith("error 4:10")));
}

TEST(Abnf, AddsAlternativesToACoreRule) {
  const Language language = language_of("a = 1*hexdig\nHexDig =/ \"_\"");
  EXPECT_TRUE(accepts_text(language, "1_f"));
  EXPECT_FALSE(accepts_text(language_of("a = 1*DIGIT\nDIGIT =/ \"_\"\nDIGIT = %x78"), "1"));
}

TEST(Abnf, MatchesNoTextWithSurrogates) {
  const Language language = language_of("a = %x78 / %xD83D.DE00");
  EXPECT_TRUE(accepts_text(language, "x"));
  EXPECT_FALSE(accepts_text(language, "😀"));
}

TEST(Abnf, ReadsTheSignOfOlderRfcs) {
  EXPECT_TRUE(accepts_text(read_language("a := b *(\";\" b)\nb := 1*DIGIT / \"x\"", "mime.abnf"), "12;X"));
}

}  // namespace
}  // namespace gramprobe::testing
