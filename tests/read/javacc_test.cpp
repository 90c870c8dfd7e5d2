#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/inline_grammar.hpp"
#include "support/reading.hpp"
#include "support/real_text.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::string javacc_file(std::string_view body, std::string_view options = "") {
  return fmt::format("options {{ {} }}\nPARSER_BEGIN(P) class P {{}} PARSER_END(P)\n{}\n", options, body);
}

std::string javacc_tokens(std::string_view lists, std::string_view text, std::string_view options = "") {
  return token_names_in(
      language_of(javacc_file(fmt::format("{}\nvoid s() : {{}} {{ <EOF> }}", lists), options)), text);
}

TEST(Javacc, CodeAndNodeDescriptorsAreSkipped) {
  const std::string file = javacc_file(R"(
    TOKEN : { <N: (["0"-"9"])+> }
    public java.util.List<int[]> s(int a) throws A, b.C #S(>1) : { char c = '}'; /* } */ } {
      x.y[0] = t("}") #T { f("{"); } n = <N>.image try { "," } catch (E e) { throw e; } finally { g(); }
      { return null; } }
    void t(String s) #void : {} { "a" | {} })");
  EXPECT_EQ(flat_text(file), R"(s -> t N ","; t -> "a" | ε)");
  EXPECT_THAT(remarks_on(file), IsEmpty());
}

TEST(Javacc, AChoiceInALoopIsADecisionOfItsOwn) {
  EXPECT_EQ(language_of(javacc_file(R"(void s() : {} { ("a" | "b")* })")).grammar().nonterminals().size(),
            3U);
}

TEST(Javacc, ATokenAndAProductionMayShareAName) {
  EXPECT_EQ(flat_text(javacc_file(R"(TOKEN : { <x: "a" "b"> } void s() : {} { x() } void x() : {} { <x> })")),
            "s -> x; x -> <x>");
}

TEST(Javacc, TheStartIsAnUncalledProductionThatReadsTheEnd) {
  const Language language =
      language_of(javacc_file(R"(void item() : {} { "a" } void all() : {} { (item())+ <EOF> })"));
  EXPECT_THAT(language.syntax().starts, ElementsAre("all"));
}

TEST(Javacc, AStringInARuleTakesItsPlaceAmongTheTokens) {
  constexpr std::string_view kName = R"(TOKEN : { <NAME: (["a"-"z"])+> })";
  constexpr std::string_view kRule = R"(void s() : {} { "if" <NAME> })";
  EXPECT_EQ(token_names_in(language_of(javacc_file(fmt::format("{}{}", kRule, kName))), "if"), "\"if\"");
  EXPECT_EQ(token_names_in(language_of(javacc_file(fmt::format("{}{}", kName, kRule))), "if"), "NAME");
}

TEST(Javacc, MoreJoinsMatchesAcrossStatesAndMustNotEndTheText) {
  constexpr std::string_view kLists = R"(
    MORE : { "'" : IN } <IN> TOKEN : { <TEXT: "'" ("!")?> : DEFAULT } <IN> MORE : { <~[]> }
    <*> SPECIAL_TOKEN : { "--" })";
  EXPECT_EQ(javacc_tokens(kLists, "'a b'--''"), "TEXT TEXT");
  EXPECT_EQ(javacc_tokens(kLists, "'a''b"), "TEXT !");
}

TEST(Javacc, CaseIsIgnoredByTheTokenThatUsesAPatternAndBeforeNegation) {
  constexpr std::string_view kLists = R"(
    TOKEN [IGNORE_CASE] : { <ANY: "1" <X>> | <NOT: "2" ~["x"]> | <#X: "x"> } TOKEN : { <EXACT: "3" <X>> })";
  EXPECT_EQ(javacc_tokens(kLists, "1X3x2y"), "ANY EXACT NOT");
  EXPECT_EQ(javacc_tokens(kLists, "3X"), "!");
  EXPECT_EQ(javacc_tokens(kLists, "2X"), "!");
  EXPECT_EQ(javacc_tokens(kLists, "3X", "ignore_case = true;"), "EXACT");
}

TEST(Javacc, AListIgnoresCaseOnlyAsFarAsInJavacc) {
  constexpr std::string_view kLists = R"(
    TOKEN [IGNORE_CASE] : { <WHOLE: "1" ["a"-"f"]> | <PART: "2" ["b"-"f"]> | <FIRST: "3" <X>> | <#X: ["x"]> }
    TOKEN : { <SECOND: "4" <X>> })";
  EXPECT_EQ(javacc_tokens(kLists, "1C2c3X4X"), "WHOLE PART FIRST SECOND");
  EXPECT_EQ(javacc_tokens(kLists, "2C"), "!");
}

TEST(Javacc, WithoutUnicodeAListSeesTheLowByte) {
  constexpr std::string_view kList = R"(TOKEN : { <T: (~["a"])+> })";
  EXPECT_EQ(javacc_tokens(kList, "€"), "T");
  EXPECT_EQ(javacc_tokens(kList, "Ł"), "!");
  EXPECT_EQ(javacc_tokens("TOKEN : { <T: <ANY>> | <#ANY: ~[]> | <REST: ~[]> }", "aŁ"), "T REST");
  EXPECT_EQ(javacc_tokens(kList, "Ł😀", "UNICODE_INPUT = true;"), "T");
}

TEST(Javacc, UnicodeEscapesInTheInputAreReadFirst) {
  constexpr std::string_view kList = R"(TOKEN : { <AB: "a" "b"> | <OTHER: ~[]> })";
  constexpr std::string_view kOption = "JAVA_UNICODE_ESCAPE = true;";
  EXPECT_EQ(javacc_tokens(kList, R"(\uu0061b)", kOption), "AB");
  EXPECT_EQ(javacc_tokens(kList, R"(\\uab)", kOption), "OTHER OTHER OTHER AB");
  EXPECT_EQ(javacc_tokens(kList, R"(ab\u00)", kOption), "AB !");
  const Language language =
      language_of(javacc_file(fmt::format("{} void s() : {{}} {{ <AB> }}", kList), kOption));
  EXPECT_EQ(language.lexicon().scan(R"(a\u0062ab)").lexemes.back().begin, 7U);
}

TEST(Javacc, CertainCodeOfATokenIsFollowedWithNothingAssumed) {
  const Language language = language_of(javacc_file(R"(
    TOKEN : { <GT: ">"> | <TWO: ">>"> { matchedToken.kind = GT; input_stream.backup(1); } | "<" { SwitchTo(IN); } }
    <IN> TOKEN : { <X: "x"> }
    void s() : {} { ">" ">" "<" <X> <EOF> })"));
  EXPECT_TRUE(accepts_text(language, ">><x"));
  EXPECT_THAT(language.assumptions(), IsEmpty());
}

TEST(Javacc, ASwitchUnderAnIfMayOrMayNotHappen) {
  const Language language = language_of(javacc_file(R"j(
    TOKEN_MGR_DECLS : { int depth; void close() { if (--depth == 0) SwitchTo(DEFAULT); } }
    SKIP : { "(" { depth = 1; } : IN } <IN> SKIP : { "(" { ++depth; } | ")" { close(); } | <~[]> }
    void s() : {} { "a" <EOF> })j"));
  EXPECT_TRUE(accepts_text(language, "((a)a)a"));
  EXPECT_THAT(language.lexicon().scan("()a").assumed, ::testing::Not(IsEmpty()));
  EXPECT_EQ(assumptions_about(Assumption::About::Text, language.assumptions()).size(), 1U);
}

TEST(Javacc, CodeThatSteersTheParserIsAnAssumption) {
  const auto assumptions_in = [](std::string_view body) {
    return language_of(javacc_file(fmt::format("void s() : {{}} {{ {} }}", body))).assumptions().size();
  };
  EXPECT_EQ(assumptions_in(R"("a" { getNextToken(); })"), 1U);
  EXPECT_EQ(assumptions_in(R"(["a" { return; }] "b")"), 1U);
  EXPECT_EQ(assumptions_in(R"("b" ["a" { jjtThis.kind = 1; return; }] { return; })"), 0U);
  EXPECT_EQ(assumptions_in(R"(LOOKAHEAD({ isType() }) "a" | "a")"), 1U);
  EXPECT_EQ(assumptions_in(R"(LOOKAHEAD({ getToken(2).kind != EOF }) "a" "b" | "a")"), 0U);
}

TEST(Javacc, MistakesAreReportedWithTheirPlaces) {
  EXPECT_THAT(refusal_of(javacc_file("void s() : {} { \"a\"* }\nvoid t() : {} { \"b\" | }")),
              ElementsAre(HasSubstr("3:20 expected a token"), HasSubstr("4:23 expected a token")));
  EXPECT_THAT(
      refusal_of(javacc_file("TOKEN : { <#P: \"p\"> | \"q\" : NOWHERE }\nvoid s() : {} { <P> <Q> t() }")),
      ElementsAre(HasSubstr("3:29 there is no lexical state"), HasSubstr("4:17 the parser never gets"),
                  HasSubstr("4:21 there is no token"), HasSubstr("4:25 there is no production")));
  EXPECT_THAT(refusal_of(javacc_file("void s() : { \"}\" ")),
              ElementsAre(HasSubstr("3:12 this `{` is never closed")));
}

TEST(Javacc, ATokenMayNotUseItselfEvenIfNoRuleNeedsIt) {
  const std::string rule = "\nvoid s() : {} { \"x\" }";
  EXPECT_THAT(
      refusal_of(javacc_file(R"(TOKEN : { <#A: "a" (<B>)?> | <#B: "b" <A>> | <C: "c" <C>> })" + rule)),
      ElementsAre(HasSubstr("3:21 `A` uses itself"), HasSubstr("3:54 `C` uses itself")));
  EXPECT_TRUE(refusal_of(javacc_file(R"(TOKEN : { <A: <B> <B>> | <#B: "b"> })" + rule)).empty());
}

TEST(Javacc, NestingHasALimit) {
  const std::string deep = std::string(5000, '(') + "\"a\"" + std::string(5000, ')');
  EXPECT_THAT(refusal_of(javacc_file("void s() : {} { " + deep + " }")), ElementsAre(HasSubstr("limit")));
  EXPECT_THAT(refusal_of(javacc_file("TOKEN : { <A: " + deep + "> }")), ElementsAre(HasSubstr("limit")));
}

}  // namespace
}  // namespace gramprobe::testing
