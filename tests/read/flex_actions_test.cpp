#include <gmock/gmock.h>

#include "support/real_text.hpp"

namespace gramprobe {
namespace {

using testing::accepts_text;
using testing::text_for;
using testing::token_names_in;

constexpr std::string_view kAnyTokens = "s : %empty | s A | s B | s C | s '<' | s '=' | s ';' ;";

Language flex_language(const std::string& scanner, std::string_view rules = kAnyTokens) {
  return testing::language_of_files(
      {{"g.y", "%token A B C BAD\n%%\n" + std::string(rules)}, {"s.l", scanner}});
}

/// With a `?` after them if anything was assumed.
std::string flex_tokens(const std::string& scanner, std::string_view text) {
  const Language language = flex_language(scanner);
  return token_names_in(language, text) + (language.lexicon().scan(text).assumed.empty() ? "" : " ?");
}

TEST(FlexActions, ARuleThatEndsTheInputNeedsTheLongestMatch) {
  const std::string scanner = "%%\nq return 0;\n[a-z]+ return A;\n\" \" ;";
  EXPECT_EQ(flex_tokens(scanner, "quick fox"), "A A");
  EXPECT_EQ(flex_tokens(scanner, "a q b"), "A");
}

TEST(FlexActions, FollowsAHelperThatChangesTheStateByItsArguments) {
  const std::string scanner = R"(%x RAW
%%
[<=] return open(yytext[0], YY_START);
[a-z]+ return A;
<RAW>[a-z]+ { BEGIN 0; return B; }
%%
static int open(int c, int state) {
  switch (c) { case '<': if (state == INITIAL) BEGIN(RAW); break; }
  return c;
})";
  EXPECT_EQ(flex_tokens(scanner, "=a<a=a"), "'=' A '<' B '=' A");
}

TEST(FlexActions, FollowsTestsOfTheText) {
  const std::string scanner = R"(%%
[0-9]+ { if (yyleng < 4) return A; else return BAD; }
[a-z]+ { if (!strcmp(yytext, "if")) return B; else if (yytext[yyleng - 1] == 's') return C; return A; }
)";
  EXPECT_EQ(flex_tokens(scanner, "123 1234 if ifs iff"), "A BAD B C A");
}

TEST(FlexActions, FindsAKeywordTableWhateverSearchesIt) {
  const std::string scanner = R"(%{
static const struct { const char *word; int token; } words[] = { {"go", B}, {"stop", C} };
%}
%%
[a-z]+ { struct entry *e = bsearch(yytext, words, 2, sizeof *e, order); return e ? e->token : A; }
" " ;
)";
  const Language language = flex_language(scanner, "s : B A C ;");
  EXPECT_EQ(token_names_in(language, "go home stop"), "B A C");
  EXPECT_EQ(text_for(language, "B A C"), "go a stop");
}

TEST(FlexActions, FollowsLoopsThatReadInput) {
  const std::string scanner = R"(%%
"(*" { int depth = 1, c, last = 0;
       while (depth > 0) {
         if ((c = input()) == EOF) { yyerror("open comment"); return -1; }
         if (last == '(' && c == '*') ++depth; else if (last == '*' && c == ')') --depth;
         last = c;
       } }
['"] { char mark = yytext[0]; for (;;) { int c = yyinput(); if (c == EOF) exit(1); if (c == mark) return B; } }
[a-z] return A;
)";
  EXPECT_EQ(flex_tokens(scanner, "a(* b (* c *) d *)e'f\"g'"), "A A B");
  EXPECT_FALSE(accepts_text(flex_language(scanner), "a(* (* *)"));
  EXPECT_EQ(text_for(flex_language(scanner), "B").size(), 2U);
}

TEST(FlexActions, GivesBackWhatYylessDoesNotKeep) {
  const Language language = flex_language(
      "%x IN\n%%\n# BEGIN(IN);\n<IN>[a-z] ;\n<IN>[^a-z] { yyless(0); BEGIN(INITIAL); return A; }\n; return "
      "';';");
  EXPECT_EQ(token_names_in(language, "#ab;"), "A ';'");
  EXPECT_EQ(text_for(language, "A ';'").back(), ';');
  EXPECT_EQ(flex_tokens("%%\na+b { yyless(yyleng - 1); return A; }\nb return B;", "aab"), "A B");
}

TEST(FlexActions, FollowsRulesForTheEnd) {
  const Language once = flex_language(
      "%{\nstatic int done;\n%}\n%%\na return A;\n\\n return B;\n<<EOF>> { if (done++) yyterminate(); return "
      "B; }",
      "s : A B ;");
  EXPECT_TRUE(accepts_text(once, "a"));
  EXPECT_FALSE(accepts_text(once, "a\n"));
  EXPECT_EQ(text_for(once, "A B"), "a");
  const std::string comments =
      "%x C1\n%%\n\"{\" BEGIN(C1);\n<C1>\"}\" BEGIN(0);\n<C1>. ;\n<C1><<EOF>> yyerror(\"open\");\na return "
      "A;";
  EXPECT_EQ(flex_tokens(comments, "a{b}"), "A");
  EXPECT_EQ(flex_tokens(comments, "a{b"), "A !");
}

TEST(FlexActions, RunsTheCodeBeforeTheFirstRuleOnEachCall) {
  const std::string rules = "<S>a { BEGIN(INITIAL); return A; }\na return B;";
  EXPECT_EQ(flex_tokens("%x S\n%%\n  BEGIN(S);\n" + rules, "aa"), "A A");
  EXPECT_EQ(flex_tokens("%x S\n%{\n#define YY_USER_INIT BEGIN(S)\n%}\n%%\n" + rules, "aa"), "A B");
}

TEST(FlexActions, ReadsOptionsAfterOneThatIsNoWord) {
  EXPECT_EQ(flex_tokens("%option c++ case-insensitive nodefault\n%%\nselect return A;", "SELECT?"), "A !");
  EXPECT_EQ(flex_tokens("%option posix-compat\n%%\nab{2} return A;", "abab"), "A");
}

TEST(FlexActions, ACharacterIsNotTheAliasThatLooksLikeIt) {
  const Language language =
      testing::language_of_files({{"g.y", "%token NUM PLUS \"+\"\n%%\ne : NUM | e \"+\" NUM ;"},
                                  {"s.l", "%%\n[0-9]+ return NUM;\n. return yytext[0];"}});
  EXPECT_FALSE(accepts_text(language, "1+2"));
  EXPECT_EQ(text_for(language, "NUM PLUS NUM"), "!");
}

TEST(FlexActions, QuotesInsideAnAliasAreNoPartOfItsText) {
  EXPECT_EQ(text_for(testing::language_of_files({{"g.y", "%token LOOP \"'loop'\"\n%%\ns : LOOP ';' ;"}}),
                     "LOOP ';'"),
            "loop ;");
}

TEST(FlexActions, LetsTheParserChooseWhereCodeDecides) {
  const Language language =
      flex_language("%%\n[a-z] return is_type(yytext) ? A : B;\n1 return B;", "s : B A ;");
  EXPECT_EQ(token_names_in(language, "xy"), "B A");
  EXPECT_EQ(language.lexicon().scan("xy").assumed.size(), 2U);
  EXPECT_EQ(text_for(language, "B"), "1");
  EXPECT_EQ(text_for(language, "A"), "!");
}

TEST(FlexActions, TriesAStateThatTheParserSets) {
  const Language language = flex_language(
      "%x RAW\n%%\n[<=] return *yytext;\n[a-z]+ return A;\n<RAW>[a-z]+ return B;\n%%\nvoid raw(void) { "
      "BEGIN(RAW); }",
      "s : '<' { raw(); } B | '=' A ;");
  EXPECT_EQ(token_names_in(language, "<abc"), "'<' B");
  EXPECT_FALSE(language.lexicon().scan("<abc").assumed.empty());
  EXPECT_TRUE(language.lexicon().scan("=abc").assumed.empty());
}

TEST(FlexActions, ForgetsWhatOtherCodeMayChange) {
  for (const std::string action :
       {"errno = 0; strtol(yytext, 0, 10); return errno ? B : A;", "c->n = 0; look(c); return c->n ? B : A;",
        "p.n = 0; return q.n ? B : A;", "to_lower(yytext); return *yytext == 'x' ? B : A;",
        "yyerror(\"big\"); return B;"}) {
    const Language language = flex_language("%%\na { " + action + " }", "s : B | A A ;");
    EXPECT_EQ(token_names_in(language, "a"), "B") << action;
    EXPECT_EQ(language.lexicon().scan("a").assumed.size(), 1U) << action;
  }
  EXPECT_EQ(flex_tokens("%%\na { int t = A; { int t = B; } return t; }", "a"), "A");
}

TEST(FlexActions, TakesBothSidesOfAConditionalDefinition) {
  const std::string scanner =
      "%{\n#if 0\n#define T C\n#endif\n#ifdef NEW\n#define T A\n#else\n#define T B\n#endif\n%}\n%%\na return "
      "T;";
  EXPECT_TRUE(accepts_text(flex_language(scanner, "s : A B | C ;"), "aa"));
  EXPECT_FALSE(accepts_text(flex_language(scanner, "s : A B | C ;"), "a"));
}

TEST(FlexActions, GivesBackWhatIsUnput) {
  const std::string rest = "\n<S>[a-z] return A;";
  EXPECT_EQ(flex_tokens("%x S\n%%\n. { unput(*yytext); BEGIN(S); }" + rest, "ab"), "A A");
  EXPECT_TRUE(accepts_text(
      flex_language(
          "%x S\n%%\n[a-z]+ { for (int i = yyleng - 1; i >= 0; --i) unput(yytext[i]); BEGIN(S); }" + rest,
          "s : A A A ;"),
      "abc"));
}

TEST(FlexActions, SaysThatAnotherBufferOrACheckIsNotFollowed) {
  for (const std::string action : {"yypush_buffer_state(f());", "assert(atoi(yytext) < 9);"}) {
    EXPECT_FALSE(flex_language("%%\n[0-9]+ { " + action + " return A; }", "s : A ;").assumptions().empty())
        << action;
  }
  EXPECT_TRUE(flex_language("%%\n[0-9]+ { assert(yyleng > 0); return A; }", "s : A ;").assumptions().empty());
}

TEST(FlexActions, TakesCodeThatIsTooDeepOrTooLongToDoAnything) {
  for (const std::string& action : {"return " + std::string(5000, '(') + "A" + std::string(5000, ')') + ";",
                                    std::string("again: if (f()) goto again; return A;")}) {
    EXPECT_TRUE(accepts_text(flex_language("%%\na { " + action + " }", "s : A ;"), "a"));
  }
  EXPECT_TRUE(accepts_text(
      flex_language("%%\na return f(1);\n%%\nint f(int n) { return f(n) + f(n); }", "s : A ;"), "a"));
}

}  // namespace
}  // namespace gramprobe
