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

TEST(W3c, KeepsTheTokenSectionAsTokens) {
  const Language language = language_of(R"(
[1] list ::= item (',' item)* [ wfc: Not Empty ]
[2] item ::= word | '(' list? ')'
@terminals
[3] word   ::= letter+ - 'nil'
[4] letter ::= [a-z#xE9]
@pass [#x20] | '#' [^#xA]* #xA)");
  EXPECT_EQ(token_names_in(language, "café , #x\n(b)"), "word ',' '(' word ')'");
  EXPECT_EQ(token_names_in(language, "nil"), "word word");
  EXPECT_THAT(language.diagnostics(), IsEmpty());
}

TEST(W3c, TakesCapitalsForTokens) {
  const std::string text = "sum ::= NUM ('+' NUM)*\nNUM ::= digit+\ndigit ::= [0-9]";
  EXPECT_EQ(flat_text(text), "sum -> NUM sum#1; sum#1 -> '+' NUM sum#1 | ε");
  EXPECT_TRUE(accepts_text(language_of(text), "12 + 3"));
  EXPECT_THAT(remarks_on(text), ElementsAre(HasSubstr("@terminals")));
}

TEST(W3c, ReadsAFileWithoutTokensAtCharacterLevel) {
  const Language language = language_of("pi ::= '<?' (Char* - (Char* '?>' Char*)) '?>'\nChar ::= [^#x0]");
  EXPECT_TRUE(language.grammar().is_character_level());
  EXPECT_TRUE(accepts_text(language, "<? a?b> ?\?>"));
  EXPECT_FALSE(accepts_text(language, "<?a?>b?>"));
}

TEST(W3c, DoesNotMakeTokensOfOverlappingClasses) {
  EXPECT_TRUE(accepts_text(language_of("pair ::= DIGIT HEX\nDIGIT ::= [0-9]\nHEX ::= [0-9a-f]"), "11"));
}

TEST(W3c, HasNoEscapesUnlessTheFileUsesThem) {
  EXPECT_TRUE(accepts_text(language_of(R"(s ::= '\' [t\]+)"), R"(\t\)"));
  EXPECT_TRUE(accepts_text(language_of(R"(s ::= "a" [\t\n]+)"), "a\t\n"));
}

TEST(W3c, ReadsRex) {
  const Language language = language_of(R"(
Goal ::= Name^Token+ EOF
Gap  ::= Space | Remark /* ws: definition */
Remark
     ::= '(' ( Space | Remark )* ')'
<?TOKENS?>
Name  ::= [a-z]+
Space ::= #x20
EOF   ::= $
Name^Token
      << 'if'
<?ENCORE?>
whatever ] follows)");
  EXPECT_EQ(flat_text(language.grammar()), "Goal -> Name Goal#1 $; Goal#1 -> Name Goal#1 | ε");
  EXPECT_TRUE(accepts_text(language, "ab (( ))cd"));
}

TEST(W3c, ReportsEveryBrokenRule) {
  EXPECT_THAT(refusal_of("a ::= ( b c\nd ::= 'x' ] 'y'*\ne ::= [z-a]\nf ::= 'k'+\ng := 'k' | 'l'",
                         {.notation = "w3c"}),
              ElementsAre(StartsWith("error 1:7 this `(` is never closed"), StartsWith("error 2:11"),
                          StartsWith("error 3:8 this range runs backwards"), StartsWith("error 5:3")));
}

TEST(Iso, ReadsTheStandardsOperators) {
  const Language language = language_of(R"((* a (* nested *) comment *)
code = 2 * digit, {odd digit}-, (/ "x" / "y" /), digit - "0";
digit = "0" | odd digit;
odd digit = '1' | '3'.)");
  EXPECT_TRUE(accepts_text(language, "0013y1"));
  EXPECT_FALSE(accepts_text(language, "00y1"));
  EXPECT_FALSE(accepts_text(language, "001y0"));
}

TEST(Iso, ReadsASpecialSequenceAsAToken) {
  EXPECT_EQ(flat_text("a = 'x', ? any  letter ?;"), "a -> 'x' ? any letter ?");
}

TEST(Iso, SaysThatASpelledAlphabetAllowsSpacesInWords) {
  const std::string rules = "sum = number, {'+', number};\n";
  const std::string words = "number = digit, {digit};\ndigit = '0'|'1'|'2'|'3'|'4'|'5'|'6'|'7'|'8'|'9';";
  EXPECT_THAT(remarks_on(rules + words), ElementsAre(HasSubstr("white space may stand inside a word")));
  const Language advised = language_of(rules + "@terminals\n" + words);
  EXPECT_TRUE(accepts_text(advised, "12 + 3"));
  EXPECT_FALSE(accepts_text(advised, "1 2 + 3"));
}

TEST(Wirth, ReadsBracketsAndSkipsProse) {
  const std::string text = "Sums\n====\n\nSum = [\"-\"] n {\"+\" n} .\n\nHere n is a number.\n";
  EXPECT_EQ(flat_text(text), "Sum -> Sum#1 n Sum#2; Sum#1 -> \"-\" | ε; Sum#2 -> \"+\" n Sum#2 | ε");
  EXPECT_THAT(remarks_on(text), ElementsAre(StartsWith("note 1:1"), StartsWith("warning 6:1")));
}

TEST(Wirth, TakesSmallNamesWithRangesForTokens) {
  const Language language =
      language_of("Clause = `package` name \";\" .\nname = letter {letter} .\nletter = \"a\" … \"z\" .");
  EXPECT_EQ(token_names_in(language, "package main;"), "`package` name \";\"");
}

TEST(Wirth, ReadsBareTerminalsWhenAskedFor) {
  const Language language = read_language("<e> ::= t {(+|-) t} [:= <e>]", "inline", {.notation = "wirth"});
  EXPECT_TRUE(accepts_text(language, "t + t - t := t"));
}

TEST(Wirth, ReadsBracesWithAPlusAsOneLoop) {
  EXPECT_EQ(flat_text("a = {'-'}+ ."), "a -> '-' a#1; a#1 -> '-' a#1 | ε");
}

TEST(Pgen, ReadsEachRuleAsAMinimalAutomaton) {
  EXPECT_EQ(flat_text("args_input: NAME (',' NAME)* [','] | NAME '='"),
            "args_input -> NAME args_input#1; args_input#1 -> ',' args_input#2 | '=' | ε; "
            "args_input#2 -> NAME args_input#3 | ε; args_input#3 -> ',' args_input#2 | ε");
}

TEST(Pgen, StartsAtEveryInputRule) {
  const Grammar grammar = grammar_of("item: NAME\nfile_input: item* END\neval_input: (item\nitem)");
  ASSERT_EQ(grammar.starts().size(), 2);
  EXPECT_EQ(grammar.name(grammar.starts().back()), "eval_input");
}

TEST(W3c, ReadsBracketsAroundSymbolsAsAnOption) {
  for (const std::string option : {"[sign]", "[ sign ]", "['-']", "['-' digit*]", "[sign [sign]]"}) {
    const std::string text = "int ::= " + option + " digit+\nsign ::= '-'\ndigit ::= [0-9] | [#x41] | [a-f]";
    const Language language = language_of(text);
    EXPECT_TRUE(accepts_text(language, "-12") && accepts_text(language, "12")) << option;
    EXPECT_FALSE(accepts_text(language, "s12")) << option;
    EXPECT_THAT(remarks_on(text), ::testing::Contains(HasSubstr("read as an option"))) << option;
  }
  EXPECT_TRUE(accepts_text(language_of("decl ::= 'var' ID ['=' ID] ';'\nID ::= [a-z]+"), "var x = y;"));
  EXPECT_TRUE(accepts_text(language_of("<n> ::= [<sign>] [0-9]+\n<sign> ::= '-'"), "1"));
}

TEST(W3c, KeepsClassesThatHoldQuotesOrLetters) {
  EXPECT_TRUE(accepts_text(read_language("s ::= [)az]", "inline", {.notation = "w3c"}), "z"));
  const std::string text = "s ::= ['] [\"'] [aeiou] [^s] [']";
  EXPECT_TRUE(accepts_text(read_language(text, "inline", {.notation = "w3c"}), "'\"ex'"));
  EXPECT_THAT(remarks_on(text, {.notation = "w3c"}), ElementsAre(HasSubstr("character level")));
  EXPECT_THAT(remarks_on("int ::= [sign] [0-9]+"),
              ::testing::Contains(HasSubstr("read as a character class")));
}

TEST(Ebnf, ReadsADashBetweenCharactersAsARange) {
  for (const std::string text :
       {"n = '0'-'9', {'0'-'9'};", "n ::= #x30-#x39+", "n ::= ['a'-'z' '0'-'9' '_']+", "n ::= U+0030–U+0039+",
        "<n> ::= \"0\" - \"9\" | <n> \"7\""}) {
    EXPECT_TRUE(accepts_text(language_of(text), "47")) << text;
    EXPECT_FALSE(accepts_text(language_of(text), "")) << text;
  }
  EXPECT_EQ(flat_text("S -> 'a' - 'b'"), "S -> 'a' - 'b'");
}

TEST(Ebnf, ReadsARuleBetweenSlashesAsAToken) {
  for (const std::string text :
       {"sum = num { \"+\" num } ;\nnum = /[0-9]+/ ;", "sum ::= num ('+' num)*\nnum ::= /\\d+/",
        "sum -> sum + num | num\nnum -> /[0-9]+/  # digits"}) {
    EXPECT_TRUE(accepts_text(language_of(text), "12 + 3")) << text;
    EXPECT_THAT(remarks_on(text), ::testing::Contains(HasSubstr("regular expression"))) << text;
  }
  EXPECT_EQ(flat_text("S -> / [ S ] /"), "S -> / [ S ] /");
}

TEST(Ebnf, TakesAnAlphabetInBracketsForAClass) {
  EXPECT_TRUE(accepts_text(language_of("s ::= 'u' [abc]+ [0123456789]"), "uba7"));
  EXPECT_TRUE(accepts_text(language_of("s = '+' {[01234567]} ."), "+70"));
  EXPECT_TRUE(accepts_text(language_of("S = \"x\" [abcTune] ."), "x"));
}

TEST(Iso, TakesARangeInBracketsForAnOption) {
  EXPECT_TRUE(accepts_text(language_of("num = d, ['1'-'9'], d ; d = '0';"), "00"));
}

TEST(W3c, DoesNotTakeACountForWirthsBraces) {
  EXPECT_TRUE(accepts_text(language_of("s ::= 'u' hex{4} [xyz]+\nhex ::= [0-9a-f]"), "u00e9zx"));
}

TEST(W3c, ReadsTheShorthandsOfRegularExpressionsInAClass) {
  const Language language = language_of(R"(s ::= [\d\.]+ [\s] [^\w])");
  EXPECT_TRUE(accepts_text(language, "1.5 !"));
  EXPECT_FALSE(accepts_text(language, "1\\ !"));
}

TEST(W3c, SurvivesARangeOfAlternativesAcrossTheSurrogates) {
  EXPECT_TRUE(accepts_text(language_of("s ::= [a-z] | #xD7F0 | ... | #xD810"), "a"));
}

}  // namespace
}  // namespace gramprobe::testing
