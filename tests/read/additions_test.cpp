#include <gmock/gmock.h>

#include "support/real_text.hpp"

namespace gramprobe {
namespace {

using ::testing::HasSubstr;
using testing::language_of_files;
using testing::NamedText;
using testing::text_for;
using testing::token_names_in;

Language sql_with(const std::string& lines, const std::string& list = {}) {
  return language_of_files(
      {{"g.y",
        "%token NAME NUM SELECT NULL_P MODE_A\n%%\ns : SELECT NAME | SELECT NULL_P | SELECT NUM | MODE_A ;"},
       {"s.l",
        "%%\n[a-zA-Z]+ { int k = find(yytext); if (k >= 0) return table[k]; return NAME; }\n[0-9a-f]+ return "
        "NUM;\n\" \" ;"},
       {"more.tok", lines},
       {"list.h", list}});
}

std::string mistake_in(const std::vector<NamedText>& files) {
  try {
    std::ignore = language_of_files(files);
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Additions, WithoutThemAnUnknownResultIsAnyTokenThatNoRuleReturns) {
  const Language language = sql_with("");
  EXPECT_EQ(token_names_in(language, "select x"), "SELECT NAME");
  EXPECT_EQ(text_for(language, "SELECT NUM"), "!");
  EXPECT_THAT(language.diagnostics().back().help,
              HasSubstr("\n%keywords SELECT NULL_P MODE_A ignore-case over NAME"));
}

TEST(Additions, SpellKeywordsByARule) {
  const Language language = sql_with("%never MODE_*\n%keywords * strip \"_P\" ignore-case over NAME");
  EXPECT_EQ(token_names_in(language, "Select NULL nulls"), "SELECT NULL_P NAME");
  EXPECT_THAT(text_for(language, "SELECT NULL_P"), ::testing::StrCaseEq("select null"));
  EXPECT_TRUE(language.diagnostics().empty());
  EXPECT_TRUE(language.assumptions().empty());
}

TEST(Additions, TakeKeywordsFromAList) {
  for (const char* list : {"/* \"no\" NAME */\nKW(\"pick\", SELECT, 1)\nKW(\"nil\", NULL_P, 0)",
                           "%%\npick, SELECT\nnil,NULL_P, 0\n"}) {
    EXPECT_EQ(token_names_in(sql_with("%keywords from \"list.h\" over NAME", list), "pick nil Pick no"),
              "SELECT NULL_P NAME NAME");
  }
}

TEST(Additions, ReplaceATokenOrAddToIt) {
  const std::string keywords = "%keywords * over NAME\n";
  EXPECT_EQ(token_names_in(sql_with(keywords + "%token NUM /[0-9]+/"), "1f"), "NUM NAME");
  EXPECT_EQ(token_names_in(sql_with(keywords + "%add NUM /x|#/"), "1f x #"), "NUM NUM NUM");
}

TEST(Additions, OverrideAnAntlrLexerByName) {
  const NamedText grammar{"G.g4",
                          "grammar G; s : IF ID EOF ; IF : 'if' ; ID : [a-z]+ ; C : '--' {skipRest();} -> "
                          "channel(HIDDEN) ; W : ' ' -> skip ;"};
  for (const NamedText& lines :
       {NamedText{"a.tok", "%token C /--.*/\n%token ID /[a-z0-9]+/"},
        NamedText{"A.g4", "lexer grammar A; C : '--' ~[\\n]* -> skip ; ID : [a-z0-9]+ ;"}}) {
    EXPECT_EQ(token_names_in(language_of_files({grammar, lines}), "if a1 -- b"), "IF ID") << lines.path;
  }
}

TEST(Additions, MakeTokensOfIndentationInBothDirections) {
  const Language language = language_of_files(
      {{"g.y", "%token N NL IN OUT\n%%\nb : l | b l ;\nl : N NL | N '(' N ')' NL | N ':' NL IN b OUT ;"},
       {"a.tok", "%token N /[a-z]/\n%skip / |#.*/\n%indent IN OUT NL"}});
  EXPECT_EQ(token_names_in(language, "a:\n\n  # note\n  b(\nc)\nd"), "N ':' NL IN N '(' N ')' NL OUT N NL");
  EXPECT_EQ(token_names_in(language, "a:\n  b\n c"), "N ':' NL IN N !");
  EXPECT_EQ(text_for(language, "N ':' NL IN N NL OUT N NL"), "a :\n    a\na\n");
}

TEST(Additions, PgenHasPythonsTokens) {
  const Language language =
      language_of_files({{"Grammar",
                          "file_input: stmt* ENDMARKER\nstmt: NAME '=' (NUMBER | STRING) NEWLINE | 'if' NAME "
                          "':' NEWLINE INDENT stmt+ DEDENT\n"}});
  EXPECT_TRUE(testing::accepts_text(language, "if x:  # why\n\ty = 0x_f\n\tz = \\\nrb'''a\n'''"));
  EXPECT_EQ(text_for(language, "NAME '=' NUMBER NEWLINE ENDMARKER").back(), '\n');
}

TEST(Additions, ABadLineGetsItsPlace) {
  const auto mistake = [](const std::string& line) {
    return mistake_in(
        {{"g.y", "%token NAME KEY\n%%\ns : NAME KEY ;"}, {"a.tok", "%token NAME /[a-z]+/\n" + line}});
  };
  EXPECT_THAT(mistake("%never NAM"), HasSubstr("a.tok:2:8: the grammar has no token `NAM`"));
  EXPECT_THAT(mistake("%keywords KEY"), HasSubstr("a.tok:2:14: expected `over`"));
  EXPECT_THAT(mistake("%keywords KEY over NAME"), HasSubstr("a.tok:2:1: no rule for `NAME` matches"));
  EXPECT_THAT(mistake("%keywords from \"none.h\" over NAME"), HasSubstr("a.tok:2:16: there is no such file"));
  EXPECT_THAT(mistake("%indent KEY KEY"), HasSubstr("a.tok:2:1: these must be different"));
  EXPECT_THAT(mistake("%indent KEY"), HasSubstr("a.tok:2:12: expected the name of a token"));
  EXPECT_EQ(mistake("%keywords KEY lower-case over NAME"), "");
}

TEST(Additions, AScannerForAnotherToolIsNamed) {
  const NamedText grammar{"g.y", "%%\ns : 'a' ;"};
  EXPECT_THAT(mistake_in({grammar, {"s.l", "int lex() {\n/*!re2c\n'a' { return 1; }\n*/ }"}}),
              HasSubstr("s.l:2:1: this is a scanner for re2c"));
  EXPECT_THAT(mistake_in({grammar, {"s.rl", "%%{\nmachine m;\n}%%"}}), HasSubstr("Ragel"));
}

}  // namespace
}  // namespace gramprobe
