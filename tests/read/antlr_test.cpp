#include <map>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

using Files = std::map<std::string, std::string>;

Language load(const Files& files, const std::string& path, const std::string& lexer = {}) {
  return load_language(path, {.lexer_paths = {lexer}, .files = [files](const std::string& name) {
                                return files.contains(name) ? std::optional(files.at(name)) : std::nullopt;
                              }});
}

Language combined(const std::string& rules) {
  return load({{"G.g4", "grammar G;\n" + rules}}, "G.g4");
}

bool accepts(const Language& language, std::string_view text) {
  const ScannedText scanned = language.lexicon().scan(text);
  const Sets sets(language.grammar());
  return !scanned.error_offset && EarleyParser(sets).accepts(language.grammar().starts()[0], scanned.tokens);
}

std::vector<std::string> codes_of(const Language& language) {
  std::vector<std::string> codes;
  for (const Diagnostic& diagnostic : language.diagnostics()) {
    codes.emplace_back(name_of(diagnostic.code));
  }
  return codes;
}

void expect_error(const std::string& rules, const std::string& message) {
  EXPECT_THAT([&] { combined(rules); }, ThrowsMessage<InputError>(HasSubstr(message))) << rules;
}

const Files kSplit{
    {"CParser.g4", "parser grammar CParser; options { tokenVocab = CLexer; } s : ID '+' ID EOF;"},
    {"CLexer.g4", "lexer grammar CLexer; PLUS : '+'; ID : [a-z]+;"}};

TEST(Antlr, SkipsAllThatIsMeantForTheGeneratedCode) {
  const Language language = combined(R"g4(
      options { language = Java; superClass = a.b.C; k = 2; prefix = 'x'; code = {1} ; }
      tokens { UNUSED, }
      channels { NOTES }
      @header { import x; /* } */ }
      @parser::members { String s = "}"; char c = '{'; }
      public s [int[] a] returns [String t = "]"] throws E, F locals [int i]
        options { x = y; } @init { i = 0; } @after { }
        : <assoc=right> first=t[1, a[0]] rest+=(options { greedy = false; } : ',' t<k=v, flag>)*? { f(); } # Many
        | # None
        ;
        catch [Exception e] { } finally { }
      t : label=ID<node='x'>;
      ID : [a-z]+ { count++; };
      NOTE : '#' -> channel(NOTES);)g4");
  EXPECT_TRUE(accepts(language, "a,#b"));
  EXPECT_TRUE(accepts(language, ""));
  EXPECT_FALSE(accepts(language, "a, b"));
  EXPECT_THAT(codes_of(language), IsEmpty());
}

TEST(Antlr, ReadsEscapesRangesAndSets) {
  const Language language = combined(R"(
      s : A B C D E;
      A : '\'\\\n\u00e9\u{1F600}\uD83D\uDE00';
      B : '0' .. '9';
      C : [-\]\-x-z_-];
      D : [\p{Script=Greek}\p{InArabic}] [\P{L}];
      E : ~('a'..'y' | [0-9] | '!');)");
  EXPECT_TRUE(accepts(language, "'\\\né😀😀5]Ω+Z"));
  EXPECT_FALSE(accepts(language, "'\\\né😀😀5]Ω+b"));
  EXPECT_FALSE(accepts(language, "'\\\né😀😀5^Ω+Z"));
}

TEST(Antlr, IgnoresCaseByGrammarAndByRule) {
  const Language language = combined(R"(
      options { caseInsensitive = true; }
      s : 'go' WORD EXACT OTHER;
      WORD : '<' [a-cé]+ '>'; EXACT options { caseInsensitive = false; } : 'n'; OTHER : '=' ~'x';)");
  EXPECT_TRUE(accepts(language, "GO<aBÉ>n=y"));
  EXPECT_FALSE(accepts(language, "GO<aB>N=y"));
  EXPECT_FALSE(accepts(language, "GO<aB>n=X"));
  EXPECT_FALSE(accepts(combined("options { caseInsensitive = true; } s : A; A : [!-`];"), "a"));
}

TEST(Antlr, PutsALiteralFirstUnlessALexerRuleNamesIt) {
  EXPECT_TRUE(accepts(combined("s : 'if'; ID : [a-z]+;"), "if"));
  EXPECT_FALSE(accepts(combined("s : 'if'; ID : [a-z]+; IF : 'if';"), "if"));
  EXPECT_TRUE(accepts(combined("s : '+' PLUS; PLUS : '+';"), "++"));
  EXPECT_FALSE(accepts(combined("s : '+' PLUS; PLUS : ('+');"), "++"));
  EXPECT_TRUE(accepts(combined("s : 'a' ' '? 'b'; SPACE : ' ' -> skip;"), "a  b"));
}

TEST(Antlr, ReadsDotAndTildeInAParserRuleAsTokens) {
  const Language language = combined("s : . ~(A | 'b' | EOF); A : 'a'; C : 'cc'; WS : ' ' -> skip;");
  EXPECT_TRUE(accepts(language, "b cc"));
  EXPECT_FALSE(accepts(language, "cc a"));
  EXPECT_FALSE(accepts(language, "cc"));
  EXPECT_FALSE(language.grammar().find("WS"));
}

TEST(Antlr, FollowsAnActionThatOnlyCallsCommands) {
  EXPECT_TRUE(accepts(combined("s : 'a'; WS : ' ' { skip(); }; C : '#' { _channel = HIDDEN; };"), " a#"));
  EXPECT_EQ(combined("s : 'a'; WS : ' ' { if (x) skip(); };").lexicon().scan(" a").assumed.size(), 1U);
}

TEST(Antlr, GivesEachAlternativeItsOwnCommands) {
  EXPECT_TRUE(accepts(combined("s : A B; A : 'a' | ' ' -> skip | 'b' -> type(B);"), "a b"));
}

TEST(Antlr, SpellsAListedTokenWithNoRuleAsItsNameButLast) {
  EXPECT_TRUE(accepts(combined("tokens { INDENT } s : INDENT;"), "INDENT"));
  EXPECT_TRUE(accepts(combined("tokens { INDENT } s : ID | INDENT '!'; ID : [A-Z]+;"), "INDENT"));
  EXPECT_THAT(codes_of(combined("s : ID | INDENT '!'; ID : [A-Z]+;")), ElementsAre("undefined-name"));
}

TEST(Antlr, StartsAtTheFirstUnusedRuleThatEndsInEof) {
  const auto start_of = [](const Language& language) {
    return language.grammar().name(language.grammar().starts()[0]);
  };
  EXPECT_EQ(start_of(combined("item : 'a' EOF; spare : 'b'; file : item* EOF;")), "file");
  EXPECT_EQ(start_of(combined("item : 'a'; list : item*;")), "item");
}

TEST(Antlr, RanksTheAlternativesOfALeftRecursiveRule) {
  const Language language = combined("e : <assoc=right> e '^' e | l=e '+' e | atom; atom : 'x' | '(' e ')';");
  const Grammar& grammar = language.grammar();
  EXPECT_EQ(grammar.precedence_style(), PrecedenceStyle::Antlr);
  EXPECT_EQ(grammar.info(Production(0)).precedence, (Precedence{3, Associativity::Right}));
  EXPECT_EQ(grammar.info(Production(1)).precedence, (Precedence{2, Associativity::Left}));
  EXPECT_EQ(grammar.info(Production(3)).precedence, std::nullopt);
}

TEST(Antlr, WarnsOnceOfPredicates) {
  const Language language = combined("s : {p}? A | A {q}?<fail={f()}> A; A : 'a' {r}?;");
  EXPECT_THAT(codes_of(language), ElementsAre("predicate", "flex-approximated"));
  EXPECT_TRUE(language.grammar().info(Production(0)).is_guarded);
  EXPECT_FALSE(language.grammar().info(Production(1)).is_guarded);
}

TEST(Antlr, FindsEitherHalfOfASplitGrammarFromTheOther) {
  EXPECT_TRUE(accepts(load(kSplit, "CParser.g4"), "a+b"));
  EXPECT_TRUE(accepts(load(kSplit, "CLexer.g4"), "a+b"));
}

TEST(Antlr, PrefersTheLexerThatIsNamed) {
  Files files = kSplit;
  files["Other.g4"] = "lexer grammar Other; PLUS : '+'; ID : [0-9];";
  EXPECT_TRUE(accepts(load(files, "CParser.g4", "Other.g4"), "1+2"));
}

TEST(Antlr, LoadsWithoutItsLexerButNotWithoutItsParser) {
  const Language language = load({*kSplit.find("CParser.g4")}, "CParser.g4");
  EXPECT_THAT(codes_of(language), ElementsAre("missing-lexer"));
  EXPECT_TRUE(accepts(language, "ID + ID"));
  EXPECT_THAT([] { load({*kSplit.find("CLexer.g4")}, "CLexer.g4"); },
              ThrowsMessage<InputError>(HasSubstr("this is a lexer grammar")));
}

TEST(Antlr, LetsTheFirstDefinitionAmongImportsWin) {
  const Language language = load({{"G.g4", "grammar G; import A, x = B; s : a b c EOF; a : 'g';"},
                                  {"A.g4", "grammar A; import Deep; a : 'a';"},
                                  {"Deep.g4", "parser grammar Deep; import G; b : 'd';"},
                                  {"B.g4", "grammar B; b : 'b'; c : C; C : [0-9];"}},
                                 "G.g4");
  EXPECT_TRUE(accepts(language, "gd1"));
  EXPECT_FALSE(accepts(language, "ad1"));
  EXPECT_FALSE(accepts(language, "gb1"));
}

TEST(Antlr, PointsAtMistakes) {
  expect_error("s : 'a'\nt : 'b';", "3:1: expected `;` before the rule `t`");
  expect_error("s : ('a';", "2:5: this `(` is never closed");
  expect_error("s : [a-z];", "only in a lexer rule");
  expect_error("s : A; A : B;", "2:12: there is no lexer rule `B`");
  expect_error("s : A; A : 'a' -> pushMode(M);", "there is no mode `M`");
  expect_error("s : A; A : 'a' -> hide;", "there is no lexer command `hide`");
  expect_error("s : A; A : ~'ab';", "only single characters");
  expect_error("s : A; A : [\\p{Nope}];", "no Unicode property `Nope`");
  expect_error("s : 'a'; s : 'b';", "defined twice");
  expect_error("import Gone; s : 'a';", "cannot find `Gone.g4`");
  expect_error("s : " + std::string(100'000, '('), "limit of 200 levels");
}

TEST(Antlr, ReportsSeveralMistakesInOneRun) {
  EXPECT_THAT([] { combined("s : 'a' % ;\nt : \"b\";\nu : 'c';"); },
              ThrowsMessage<InputError>(AllOf(HasSubstr("2:9"), HasSubstr("3:5"))));
}

TEST(Antlr, WarnsOfATokenThatTheParserNeverSees) {
  for (const std::string rules :
       {"s : ID WS ID; WS : ' ' -> skip;", "s : ID ' ' WS; WS : ' ' -> channel(HIDDEN);",
        "s : ID X; X : '1' -> type(ID);"}) {
    EXPECT_THAT(codes_of(combined(rules + " ID : [a-z]+;")), ElementsAre("hidden-token")) << rules;
  }
  EXPECT_THAT(codes_of(combined("s : WS; WS : ' ' -> skip; TAB : '_' -> type(WS);")), IsEmpty());
}

TEST(Antlr, ScansNoTextToAFragmentOrAMisspeltToken) {
  for (const std::string name : {"DIGIT", "NUMBR"}) {
    const Language language = combined("s : " + name + "+ EOF; NUMBER : DIGIT; fragment DIGIT : [0-9];");
    EXPECT_FALSE(accepts(language, name));
    EXPECT_FALSE(language.lexicon().can_spell(language.grammar().find(name)->terminal()));
  }
  EXPECT_TRUE(accepts(combined("s : WORD;"), "WORD"));
}

TEST(Antlr, IsToldByItsCommandsWithoutAHeader) {
  const Language language =
      read_language("sum : INT ('+' INT)* ;\nINT : [0-9]+ ;\nWS : ' ' -> skip ;", "pasted.txt");
  EXPECT_EQ(language.syntax().notation, Notation::Antlr);
  for (const char* ebnf : {"url : 'p' [ '#' fragment ] ;\nfragment : 'f' ;",
                           "S : 'a' [ 'b' ] ;  // a -> skip", "S : 'a' [ '-> skip' ] ;"}) {
    EXPECT_NE(read_language(ebnf, "pasted.txt").syntax().notation, Notation::Antlr) << ebnf;
  }
}

}  // namespace
}  // namespace gramprobe
