#include <gmock/gmock.h>

#include "gramprobe/read/language.hpp"
#include "support/real_text.hpp"

namespace gramprobe {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using testing::token_names_in;

constexpr std::string_view kGrammar = "%token A B C\n%%\ns : A B C '+' '-' ;";

Language with_scanner(const std::string& scanner, std::string_view grammar = kGrammar) {
  return read_language(grammar, "g.y",
                       {.lexer_paths = {"s.l"}, .files = [&](const std::string&) { return scanner; }});
}

/// With `%option nodefault`, and spaces skipped.
std::string scan(const std::string& rules, std::string_view text, const std::string& definitions = {}) {
  return token_names_in(with_scanner("%option nodefault\n" + definitions + "\n%%\n\" \" ;\n" + rules), text);
}

bool matches(const std::string& pattern, std::string_view text, const std::string& definitions = {}) {
  return scan(pattern + " return A;", text, definitions) == "A";
}

std::string messages(const std::string& scanner) {
  try {
    const Language language = with_scanner(scanner);
    std::string all;
    for (const Diagnostic& diagnostic : language.diagnostics()) {
      all += diagnostic.message + "\n";
      for (const Label& label :
           diagnostic.code == Code::FlexApproximated ? diagnostic.labels : std::vector<Label>()) {
        all += label.text + "\n" + diagnostic.help;
      }
    }
    return all;
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Flex, TakesTheLongestMatchAndThenTheFirstRule) {
  EXPECT_EQ(scan("if return A;\n[a-z]+ { return (B); }", "if iffy"), "A B");
}

TEST(Flex, ReadsPatterns) {
  EXPECT_TRUE(matches(R"("a*\""\.\x41\101\n)", "a*\".AA\n"));
  EXPECT_TRUE(matches("[][:Digit:]-]+", "]7-"));
  EXPECT_TRUE(matches("[a-z]{-}[aeiou]{+}[0]", "0"));
  EXPECT_FALSE(matches("[a-z]{-}[aeiou]{+}[0]", "e"));
  EXPECT_TRUE(matches("ab{2,3}", "abbb"));
  EXPECT_FALSE(matches("ab{2,3}", "abab"));
  EXPECT_TRUE(matches("(?x: a /* b */\n c )(?# d )(?s:.)", "ac\n"));
  EXPECT_TRUE(matches("a^b$c<", "a^b$c<"));
  EXPECT_FALSE(matches("a.", "a\n"));
}

TEST(Flex, ExpandsADefinitionAsAGroupUnderTheFlagsOfItsUse) {
  EXPECT_TRUE(matches("{pair}+", "abcab", "pair {a}b|c\na a"));
  EXPECT_TRUE(matches("(?i:{word})", "IF", "word if"));
}

TEST(Flex, IgnoresCaseOnRequest) {
  EXPECT_TRUE(matches("\"if\"[x]", "IfX", "%option noyywrap prefix=\"a b\" case-insensitive"));
  EXPECT_FALSE(matches("[^x]", "X", "%option caseless"));
  EXPECT_FALSE(matches("(?-i:x)", "X", "%option caseless"));
}

TEST(Flex, ReadsBytesAsTheUtf8ThatTheySpell) {
  EXPECT_TRUE(matches(R"([a-z\200-\377]+)", "naïve€"));
  EXPECT_TRUE(matches(R"(\xC3\xA9é)", "éé"));
  EXPECT_FALSE(matches(R"(\xC3\xA9)", "è"));
  EXPECT_TRUE(matches(R"([\xE1-\xEC]{tail}{2})", "€", R"(tail [\x80-\xBF])"));
  EXPECT_FALSE(matches(R"([\xC2-\xDF]{tail})", "€", R"(tail [\x80-\xBF])"));
  EXPECT_FALSE(matches(R"([^\x80-\xFF])", "é"));
}

TEST(Flex, FollowsAnchorsAndTrailingContext) {
  EXPECT_EQ(scan("^a return A;\na/b return B;\na$ return B;\n[ab] return C;\n\\n ;", "aab a\naa"),
            "A B C B A C");
}

TEST(Flex, ReturnsCharacters) {
  EXPECT_EQ(scan("plus return '+';\n[-+*] return *yytext;", "plus - + *"), "'+' '-' '+' !");
  EXPECT_EQ(scan("\"--\" |\n. return yytext[0];", "+ --"), "'+' '-'");
}

TEST(Flex, KnowsTheWaysToNameAToken) {
  const Language language = with_scanner(
      "%%\na return TOK_A;\nb return yy::parser::token::TOK_B;\nc return yy::parser::make_C(yytext[0], loc);",
      "%define api.token.prefix {TOK_}\n" + std::string(kGrammar));
  EXPECT_EQ(token_names_in(language, "abc"), "A B C");
}

TEST(Flex, LooksIntoMacrosAndFunctions) {
  EXPECT_EQ(scan("a GIVE(A);\nb return classify();\n%%\nint classify() { return B; }", "ab",
                 "%{\n#define GIVE(t) do { save(); \\\n return t; } while (0)\n%}"),
            "A B");
}

TEST(Flex, FollowsStartConditions) {
  const std::string rules = R"(
"/*" yy_push_state(COMMENT);
<COMMENT>{
  /* Comments nest. */
  "/*" yy_push_state(COMMENT);
  "*/" yy_pop_state();
  .|\n
  <<EOF>> return 0;
}
<AFTER>a { BEGIN INITIAL; return B; }
a        { BEGIN(AFTER); return A; }
c        return C;
)";
  EXPECT_EQ(scan(rules, "a /* /* a */ a */ c a a", "%x COMMENT\n%s AFTER"), "A C B A");
}

TEST(Flex, MakesOneTokenOfAStringThatIsScannedInPieces) {
  const Language language =
      with_scanner("%x S\n%%\n' BEGIN(S);\n<S>[^']+ add();\n<S>' { BEGIN(0); return A; }");
  const ScannedText scanned = language.lexicon().scan("'ab'");
  ASSERT_EQ(scanned.lexemes.size(), 1U);
  EXPECT_EQ(scanned.lexemes[0].begin, 0U);
}

TEST(Flex, SkipsUnmatchedTextUnlessARuleReportsIt) {
  EXPECT_EQ(token_names_in(with_scanner("%%\na return A;"), "a?a"), "A A");
  EXPECT_EQ(token_names_in(with_scanner("%%\na return A;\n. yyerror(\"what?\");"), "a?a"), "A !");
  EXPECT_EQ(scan("a+ return A;\na+b return YYUNDEF;\nb return B;", "aab b"), "YYUNDEF B");
}

TEST(Flex, NeverScansATokenThatOnlyLendsItsPrecedence) {
  const Language language =
      with_scanner("%%\n[A-Z]+ return A;", "%token A\n%left NEG\n%%\ns : A %prec NEG ;");
  EXPECT_EQ(token_names_in(language, "NEG"), "A");
}

TEST(Flex, StopsAtARuleThatEndsTheInput) {
  EXPECT_EQ(scan("a return A;\nq yyterminate();", "a q a"), "A");
}

TEST(Flex, ServesAGrammarInAnotherNotation) {
  const Language language =
      read_language("S -> NUM '+' NUM", "g.bnf", {.lexer_paths = {"s.l"}, .files = [](const std::string&) {
                                                    return "%%\n[0-9]+ return NUM;\n. return *yytext;";
                                                  }});
  EXPECT_EQ(token_names_in(language, "12+3"), "NUM '+' NUM");
}

TEST(Flex, SumsUpWhatItCannotFollow) {
  EXPECT_EQ(messages("%%\na { if (bad) { log(); } return A; }\n. return *yytext;"),
            "no rule of the scanner was seen to return `B` or `C`\n");
  const std::string summary = messages(
      "%%\na return x ? A : B;\nb if (x) REJECT;\nc yyless(n);\nd return lookup(yytext);\ne unput('x');");
  EXPECT_THAT(summary,
              AllOf(HasSubstr("5 scanner rules are not read exactly, which affects `A` and `B`"),
                    HasSubstr("code decides what it returns"), HasSubstr("how much `yyless` keeps"),
                    HasSubstr("cannot be worked out"), HasSubstr("`unput`"), HasSubstr("%never C '+' '-' ")));
}

TEST(Flex, ReportsSeveralMistakesInOneRun) {
  EXPECT_THAT(
      messages("loop a{loop}\n%%\n{missing} ;\n[a ;\n<NO>a ;\n{loop} ;\n(a ;"),
      AllOf(HasSubstr("s.l:3:1: there is no definition"), HasSubstr("s.l:4:1: this `[`"),
            HasSubstr("s.l:5:2:"), HasSubstr("in terms of itself"), HasSubstr("s.l:7:3: expected `)`")));
}

TEST(Flex, RefusesDefinitionsThatDoubleOverAndOver) {
  std::string scanner = "d0 ab\n";
  for (int level = 1; level <= 40; ++level) {
    const std::string inner = "{d" + std::to_string(level - 1) + "}";
    scanner.append("d")
        .append(std::to_string(level))
        .append(" ")
        .append(inner)
        .append("|")
        .append(inner)
        .append("\n");
  }
  EXPECT_THAT(messages(scanner + "%%\n{d40} return A;"), HasSubstr("limit"));
}

TEST(Flex, AssumesThatAnUnknownMacroReturnsTheTokenItIsGiven) {
  EXPECT_EQ(scan("a { RET(A); }\nb { n++; EMIT(B, yytext) }\np RETURN('+');", "abp"), "A B '+'");
  EXPECT_THAT(messages("%%\na { RET(A); }"), HasSubstr("`RET` is not defined here"));
  EXPECT_THAT(messages("%%\na { RETURN_WORD; }"), HasSubstr("`RETURN_WORD` is not defined here"));
  EXPECT_EQ(scan("a { count(B); return A; }\nb { append('+'); }", "ab"), "A");
}

TEST(Flex, TellsErrorReportsFromBookkeepingAndWarnsOfAGuess) {
  EXPECT_EQ(scan("a return A;\nb { lineno++; clear_error_flag(); }", "aba"), "A A");
  for (const std::string action : {"lex_error(1);", "puts(\"Illegal\");"}) {
    EXPECT_EQ(scan("a return A;\nb+ " + action, "aba"), "A YYUNDEF A");
    EXPECT_THAT(messages("%%\nb " + action), HasSubstr("seems to report an error"));
  }
  EXPECT_THAT(messages("%%\nb yyerror(\"Illegal\");"), ::testing::Not(HasSubstr("seems")));
}

TEST(Flex, ANameThatTheGrammarLacksGivesTheLiteralOfItsText) {
  const Language language = with_scanner(
      "%%\n\" \" ;\nif return IF;\n[+*] return SIGN;\n(?i:END) return END;\n\"-\" return YYUNDEF;\n[a-z]+ "
      "return A;",
      "%token A\n%%\ns : \"if\" A '+' '*' \"end\" | '-' ;");
  EXPECT_TRUE(testing::accepts_text(language, "if iffy + * end"));
  EXPECT_FALSE(testing::accepts_text(language, "if iffy + + end"));
  EXPECT_FALSE(testing::accepts_text(language, "-"));
  EXPECT_FALSE(language.assumptions().empty());
}

}  // namespace
}  // namespace gramprobe
