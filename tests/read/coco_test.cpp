#include <gmock/gmock.h>

#include "gramprobe/read/language.hpp"
#include "support/real_text.hpp"

namespace gramprobe {
namespace {

using testing::accepts_text;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using testing::token_names_in;

Language coco(const std::string& scanner, const std::string& productions) {
  return read_language("COMPILER S\n" + scanner + "\nPRODUCTIONS\n" + productions + "\nEND S.",
                       "grammar.txt");
}

const std::string kWords = "CHARACTERS letter = 'a'..'z' - \"q\". TOKENS word = letter {letter}.\n";

TEST(Coco, SkipsAttributesActionsAndErrorHandling) {
  const Language language = read_language(R"atg($01 $namespace=a.b
#include <map>
COMPILER S
  int END = 0; /* a /* nested */ comment */ const char* text = "TOKENS";
PRODUCTIONS
S (. int n = f(".)"); .) = SYNC A<n> { WEAK "," A<.a->b.> (. n++; .) } .
A<.std::map<int, int>& n.> = "a" | (. .) .
END S.)atg",
                                          "g.atg");
  EXPECT_TRUE(accepts_text(language, "a,,a"));
  EXPECT_FALSE(accepts_text(language, "a a"));
}

TEST(Coco, PrefersALiteralToAPattern) {
  const Language language = coco(kWords + "loop = \"do\". '\\x002B'", R"(S = word "if" "do" loop "+".)");
  EXPECT_EQ(token_names_in(language, "if iffy do + q"), R"("if" word "do" "+" !)");
}

TEST(Coco, SkipsOnlySpacesUnlessToldOtherwise) {
  EXPECT_EQ(token_names_in(coco(kWords, "S = word."), "a b\nc"), "word word !");
  EXPECT_EQ(
      token_names_in(coco(kWords + "PRAGMAS option = '$' letter. (. set(); .) IGNORE '\\n'", "S = word."),
                     "a $b\nc"),
      "word word");
}

TEST(Coco, SkipsComments) {
  const Language language = coco(kWords + R"x(COMMENTS FROM "(*" TO "*)" NESTED COMMENTS FROM "{" TO "}"
                                              COMMENTS FROM "//" TO '\n')x",
                                 "S = word.");
  EXPECT_EQ(token_names_in(language, "a (* (* b *) c *) d { { } e { } // f\ng // h"), "word word word word");
}

TEST(Coco, IgnoresCaseOnRequest) {
  const Language language = coco("IGNORECASE " + kWords + "loop = \"do\".", R"(S = "If" word "DO" "IF".)");
  EXPECT_TRUE(accepts_text(language, "iF Word Do if"));
}

TEST(Coco, LeavesTheContextOfATokenForTheNext) {
  const Language language = coco(R"(CHARACTERS d = "01".
    TOKENS whole = d {d} | d {d} CONTEXT(".."). real = d {d} "." {d}.)",
                                 R"(S = whole ".." real.)");
  EXPECT_EQ(token_names_in(language, "1..10."), R"(whole ".." real)");
}

TEST(Coco, TakesAnyForWhatIsNoAlternativeToIt) {
  const Language loop = coco("", R"(S = "a" {ANY} End. End = ["b"] ";".)");
  EXPECT_TRUE(accepts_text(loop, "a a ? b ;"));
  EXPECT_FALSE(accepts_text(loop, "a ; ;"));
  EXPECT_FALSE(accepts_text(loop, "a b a ;"));

  const Language choice = coco("", R"(S = ("a" "b" | ANY) ["c"] ANY.)");
  EXPECT_TRUE(accepts_text(choice, "b c a"));
  EXPECT_FALSE(accepts_text(choice, "a a"));
  EXPECT_FALSE(accepts_text(choice, "b c"));
}

TEST(Coco, GuardsOnlyTheDecisionThatAResolverStandsIn) {
  const Language language = coco("", R"(S = [IF (f(g())) "a"] {IF (x) "a" | "a" "b"}.)");
  const Grammar& grammar = language.grammar();
  std::vector<Construct> guarded;
  for (const Production production : grammar.productions()) {
    if (grammar.info(production).is_guarded) {
      guarded.push_back(grammar.info(grammar.lhs(production)).construct);
    }
  }
  EXPECT_THAT(guarded, ElementsAre(Construct::Optional, Construct::Group));
}

TEST(Coco, ReportsSeveralMistakesInOneRun) {
  try {
    (void)coco("TOKENS a = missing.", "S = (a.\nS = a.\nT = \"\".");
    FAIL();
  } catch (const InputError& error) {
    EXPECT_THAT(error.what(),
                AllOf(HasSubstr(":2:12: `missing` is not declared"), HasSubstr(":4:7: expected `)`"),
                      HasSubstr(":5:1: `S` is declared twice"), HasSubstr(":6:5: a string cannot be empty")));
  }
}

TEST(Coco, IsNotToldByRulesThatAreNamedAsItsSections) {
  const Language language = read_language(
      "file ::= COMPILER PRODUCTIONS+\nCOMPILER ::= 'COMPILER'\nPRODUCTIONS ::= 'PRODUCTIONS'", "coco.ebnf");
  EXPECT_EQ(language.syntax().notation, Notation::W3c);
}

TEST(Coco, ReadsCharacterCodesInSets) {
  const Language language = coco(R"(CHARACTERS letter = 'a' .. CHR(122) + '\ud800'..'\udbff'.
    TOKENS word = letter {letter}. IGNORE CHR(0) .. CHR( 31 ))",
                                 "S = word word.");
  EXPECT_TRUE(accepts_text(language, "az\n\tb"));
}

}  // namespace
}  // namespace gramprobe
