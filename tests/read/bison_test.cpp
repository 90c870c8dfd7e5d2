#include <gmock/gmock.h>

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

Language bison(std::string_view text) {
  return read_language(text, "g.y");
}

std::vector<std::string> productions(std::string_view text) {
  const Language language = bison(text);
  std::vector<std::string> shown;
  for (const Production production : language.grammar().productions()) {
    shown.push_back(shown_production(language.grammar(), production));
  }
  return shown;
}

/// For each production its level, or 0.
std::vector<std::uint32_t> levels(std::string_view text) {
  const Language language = bison(text);
  std::vector<std::uint32_t> found;
  for (const ProductionInfo& production : language.grammar().parts().productions) {
    found.push_back(production.precedence.value_or(Precedence()).level);
  }
  return found;
}

std::string errors(std::string_view text) {
  try {
    (void)bison(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Bison, IsDetectedWithoutItsExtension) {
  EXPECT_EQ(read_language("%token A\n%%\ns : A ;", "grammar.txt").syntax().notation, Notation::Bison);
}

TEST(Bison, SkipsAllThatIsNotGrammar) {
  EXPECT_THAT(productions(R"(
%{ const char* text = "%}"; /* %} */ %}
%code requires { struct Node { int value; }; }
%union value { int number; }
%define api.value.type {std::pair<int, int>}
%name-prefix="my_"
%destructor { free($$); } <*> A
%type <std::function<auto()->int>> s
%token <int> A 0x102, B _("b")
%%
s[result] : A[left] "b" { $result = $left; } %dprec 2 %merge <choose> ;
%%
int main() { ' unbalanced
)"),
              ElementsAre("s -> A \"b\""));
}

TEST(Bison, FindsTheEndOfAnActionInAnyHostLanguage) {
  for (const std::string code :
       {R"("}\"}")", "'}'", R"('\'')", "/* } */", "// }\n", R"x(R"a(")})a")x", "1'000 + f({'}'})", "`}\n\"`",
        "/+ } +/", "\"\"\"\n}\"\n\"\"\"", "#if 0\ndon't\n#endif\n"}) {
    EXPECT_THAT(productions("%%\ns : 'a' { " + code + " } | 'b' ;"), ElementsAre("s -> 'a'", "s -> 'b'"))
        << code;
  }
}

TEST(Bison, NamesAndOrdersMidRuleActionsAsItsReportDoes) {
  EXPECT_THAT(
      productions(
          "%%\ns : 'a' | {} 'b' { $$ = 1; } <int>{} 'c' { $<int>4; } | {}[x] { $[x]; /* $2 */ } {} ;"),
      ElementsAre("s -> 'a'", "$@1 -> ε", "@2 -> ε", "@3 -> ε", "s -> $@1 'b' @2 @3 'c'", "@4 -> ε",
                  "$@5 -> ε", "s -> @4 $@5"));
}

TEST(Bison, StartsAtTheFirstRuleEvenIfAnActionOpensIt) {
  const Language language = bison("%%\ns : {} 'a' ;");
  EXPECT_EQ(language.grammar().name(language.grammar().starts().front()), "s");
}

TEST(Bison, ReadsOldYacc) {
  EXPECT_THAT(productions("%term A, B\n%binary A\n%%\ns : t A = { f(); }\nt : B ; | ;;\nu.v-w :"),
              ElementsAre("s -> t A", "t -> B", "t -> ε", "u.v-w -> ε"));
}

TEST(Bison, TakesDeclarationsAmongTheRules) {
  const Language language = bison("%%\ns : \"+\" PLUS ;\n%token PLUS \"+\";\n%start t s;\nt : s ;");
  const Symbols rhs = language.grammar().rhs(Production(0));
  EXPECT_EQ(rhs[0], rhs[1]);
  EXPECT_EQ(language.grammar().starts().size(), 2U);
}

TEST(Bison, TellsACharacterFromAStringWithTheSameText) {
  const Language language = bison("%token PLUS \"+\"\n%%\ns : '+' \"+\" '-' \"-\" '\\x2B' ;");
  const Symbols rhs = language.grammar().rhs(Production(0));
  EXPECT_NE(rhs[0], rhs[1]);
  EXPECT_NE(rhs[2], rhs[3]);
  EXPECT_EQ(rhs[0], rhs[4]);
}

TEST(Bison, TakesTokenZeroForTheEndOfTheInput) {
  for (const char* text :
       {"%token END 0 \"end of file\"\n%%\ns : 'a' \"end of file\" ;", "%%\ns : 'a' YYEOF ;"}) {
    const Language language = bison(text);
    EXPECT_EQ(language.grammar().rhs(Production(0)).size(), 1U);
    EXPECT_TRUE(language.grammar().info(Production(0)).ends_input);
  }
}

TEST(Bison, KnowsTheErrorToken) {
  const Language language = bison("%%\ns : error ';' | YYerror ;");
  const Grammar& grammar = language.grammar();
  EXPECT_EQ(grammar.info(grammar.rhs(Production(0))[0].terminal()).kind, TerminalInfo::Kind::Error);
  EXPECT_EQ(grammar.rhs(Production(0))[0], grammar.rhs(Production(1))[0]);
}

TEST(Bison, GivesAnAlternativeThePrecedenceOfItsLastToken) {
  const std::string rules =
      "%left '+' \"*\"\n%precedence NEG\n%token TIMES \"*\"\n%%\n"
      "e : e '+' e | e TIMES e | '-' e %prec NEG | e '+' e '!' ;";
  EXPECT_THAT(levels(rules), ElementsAre(1, 1, 2, 0));
  EXPECT_THAT(levels("%no-default-prec\n" + rules), ElementsAre(0, 0, 2, 0));
}

TEST(Bison, KeepsAssociativityAndExpectedConflicts) {
  const Language language = bison("%expect 2\n%expect-rr 1\n%right A\n%nonassoc B\n%%\ns : A B %expect 7 ;");
  EXPECT_EQ(language.syntax().tokens[0].precedence, (Precedence{1, Associativity::Right}));
  EXPECT_EQ(language.syntax().tokens[1].precedence, (Precedence{2, Associativity::Forbidden}));
  EXPECT_EQ(language.syntax().expected_shift_reduce, 2U);
  EXPECT_EQ(language.syntax().expected_reduce_reduce, 1U);
}

TEST(Bison, WarnsOfWhatItDoesNotFollow) {
  const Language language = bison("%frobnicate x {y}\n%%\ns : %?{ a } 'a' | %?{ b } missing ;");
  std::vector<std::string> codes;
  for (const Diagnostic& diagnostic : language.diagnostics()) {
    codes.emplace_back(name_of(diagnostic.code));
  }
  EXPECT_THAT(codes, ElementsAre("unknown-directive", "predicate", "undefined-name"));
}

TEST(Bison, ReportsSeveralMistakesInOneRun) {
  EXPECT_THAT(errors("%token A\n%left A\n%right A\n%%\ns : A + ;\nA : 'ab' ;\nt : %empty A ;"),
              AllOf(HasSubstr("g.y:3:8: `A` has a precedence already"),
                    HasSubstr("g.y:5:7: expected a symbol"), HasSubstr("g.y:6:1: `A` is a token"),
                    HasSubstr("g.y:6:5: single quotes"), HasSubstr("g.y:7:5: `%empty`")));
}

TEST(Bison, PointsAtWhatIsNeverClosed) {
  EXPECT_THAT(errors("%%\ns : 'a' { if (x) { } ;"), HasSubstr("g.y:2:9: this `{` is never closed"));
  EXPECT_THAT(errors("%{ int x;\n%%\ns : ;"), HasSubstr("g.y:1:1: this `%{` is never closed"));
}

}  // namespace
}  // namespace gramprobe
