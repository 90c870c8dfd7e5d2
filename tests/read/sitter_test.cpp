#include <gmock/gmock.h>

#include "gramprobe/generate/generator.hpp"
#include "support/reading.hpp"
#include "support/real_text.hpp"
#include "support/sitter_json.hpp"

namespace gramprobe::testing::js {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Language loaded(const Json& text) {
  return read_language(text, "grammar.json");
}

bool is_valid(const Language& language, std::string_view text) {
  return Oracle(language).judge_text(text) == Validity::Valid;
}

/// `if NAME`, and `NAME = "text"`, whose text may start with a space.
Json statements(const std::string& more = "") {
  return grammar(
      {{"file",
        wrap("REPEAT", choice({seq({str("if"), sym("name")}), seq({sym("name"), str("="), sym("string")})}))},
       {"string", seq({str("'"), opt(sym("text")), wrap("IMMEDIATE_TOKEN", str("'"))})},
       {"text", wrap("IMMEDIATE_TOKEN", wrap("PREC", regex("[^']+"), "1"))},
       {"name", regex("[a-z]+")},
       {"comment", regex("#.*")}},
      more, {regex(R"(\\s)"), sym("comment")});
}

TEST(Sitter, RulesKeepTheirOrderAndALoneTokenIsNoRule) {
  const Language language = loaded(grammar(
      {{"z", seq({sym("a"), opt(sym("b"))})}, {"b", str("x")}, {"a", choice({str("y"), regex("[0-9]")})}}));
  EXPECT_EQ(language.traits().name, "tree-sitter");
  EXPECT_EQ(language.grammar().name(language.grammar().starts().front()), "z");
  EXPECT_EQ(token_names_in(language, "1 x"), "/[0-9]/ b");
  EXPECT_EQ(language.grammar().info(Nonterminal(2)).label, "b?");
}

TEST(Sitter, OnlyTheTokensThatCanComeNextCompete) {
  const Language language = loaded(statements());
  EXPECT_EQ(token_names_in(language, "if if a = ' # if' # x"),
            "'if' name name '=' \"'\" text immediate(\"'\")");
  EXPECT_FALSE(is_valid(language, "if = ''"));
}

TEST(Sitter, NoSeparatorComesBeforeAnImmediateToken) {
  const Language language =
      loaded(grammar({{"call", seq({str("f"), wrap("IMMEDIATE_TOKEN", str("(")), str(")")})}}));
  EXPECT_TRUE(is_valid(language, " f( ) "));
  EXPECT_FALSE(is_valid(language, "f ()"));
}

TEST(Sitter, PrecedenceComesBeforeLength) {
  const auto with_level = [](const Json& level) {
    return loaded(
        grammar({{"s", wrap("REPEAT", choice({wrap("TOKEN", wrap("PREC", str("<"), level)), str("<<")}))}}));
  };
  EXPECT_EQ(token_names_in(with_level("1"), "<<"), "token('<') token('<')");
  EXPECT_EQ(token_names_in(with_level("-1"), "<<"), "'<<'");
}

TEST(Sitter, AKeywordMustBeAWholeWord) {
  const std::vector<std::pair<std::string, Json>> rules{{"s", seq({str("if"), sym("name")})},
                                                        {"name", regex("[a-z]+")}};
  EXPECT_TRUE(is_valid(loaded(grammar(rules)), "iffy"));
  EXPECT_FALSE(is_valid(loaded(grammar(rules, R"("word": "name",)")), "iffy"));
  EXPECT_TRUE(is_valid(loaded(grammar(rules, R"("word": "name",)")), "if if"));
}

TEST(Sitter, AReservedWordIsNoNameUnlessAnotherSetApplies) {
  const Json field = R"({"type": "RESERVED", "context_name": "fields", "content": )" + sym("name") + "}";
  const Language language = loaded(
      grammar({{"s", seq({str("if"), sym("name"), opt(seq({str("."), field}))})}, {"name", regex("[a-z]+")}},
              R"("word": "name", "reserved": {"global": [)" + str("if") + R"(], "fields": []},)"));
  EXPECT_FALSE(is_valid(language, "if if"));
  EXPECT_TRUE(is_valid(language, "if iffy.if"));
}

TEST(Sitter, AnExtraMayBeARuleAndATokenMayBeEmpty) {
  const Language language =
      loaded(grammar({{"s", seq({str("a"), str("b")})}, {"note", seq({str("("), regex("[a-z]*"), str(")")})}},
                     "", {regex(R"(\\s)"), sym("note")}));
  EXPECT_EQ(token_names_in(language, "() a (b(b)) b"), "'a' 'b'");
  EXPECT_FALSE(is_valid(language, "a (b"));
  EXPECT_THROW((void)language.lexicon().scan(std::string(500, '(')), LimitError);
}

TEST(Sitter, PrecedenceCanLoseASentence) {
  const auto with = [](const std::string& side) {
    return loaded(
        grammar({{"s", seq({sym("item"), str("b")})}, {"item", wrap(side, seq({str("a"), opt(str("b"))}))}}));
  };
  EXPECT_TRUE(is_valid(with("PREC_LEFT"), "a b"));
  EXPECT_FALSE(is_valid(with("PREC_LEFT"), "a b b"));
  EXPECT_FALSE(is_valid(with("PREC_RIGHT"), "a b"));
  EXPECT_TRUE(is_valid(with("PREC_RIGHT"), "a b b"));
}

TEST(Sitter, ClassesNestAndIntersectAsInRust) {
  const Language language = loaded(grammar({{"s", regex("[[a-c]x-z&&[^by]--z]")}}));
  for (const char letter : std::string("abcxyz")) {
    EXPECT_EQ(is_valid(language, {&letter, 1}), letter == 'a' || letter == 'c' || letter == 'x') << letter;
  }
}

TEST(Sitter, ExternalTokensComeFromALexerFileOrAreLeftOut) {
  const Json text = grammar({{"s", seq({str("a"), choice({sym("raw"), str("b")})})}},
                            R"("externals": [)" + sym("raw") + "],");
  EXPECT_THAT(remarks_on(text), ElementsAre(HasSubstr("an external scanner gives `raw`")));
  EXPECT_FALSE(is_valid(loaded(text), "a raw"));
  const Language language =
      language_of_files({{"grammar.json", text}, {"more.tok", "%token raw /b[0-9]/\n"}});
  EXPECT_THAT(language.diagnostics(), ::testing::IsEmpty());
  EXPECT_EQ(token_names_in(language, "a b1"), "'a' raw");
  EXPECT_EQ(token_names_in(language, "a b"), "'a' 'b'");
}

TEST(Sitter, WrittenTextScansBackAndHasItsLabel) {
  const Oracle oracle(loaded(statements(R"("word": "name",)")));
  const Generator generator(oracle, {});
  Random random(1);
  TestInput input;
  for (int done = 0; done < 50; ++done) {
    ASSERT_TRUE(generator.valid(random, input));
    EXPECT_EQ(oracle.lexicon().scan(input.text).tokens, input.sample.tokens) << input.text;
    ASSERT_TRUE(generator.invalid(random, input));
    EXPECT_EQ(oracle.judge_text(input.text), Validity::Invalid) << input.text;
  }
}

TEST(Sitter, TheRefusalOfGrammarJsNamesTheJson) {
  EXPECT_THAT(refusal_of("export default grammar({});"), ElementsAre(HasSubstr("src/grammar.json")));
}

TEST(Sitter, MistakesAreShownAtTheirLine) {
  const auto refusal = [](const Json& body, const std::string& more = "") {
    return joined(refusal_of(grammar({{"s", sym("t")}, {"t", body}}, more)), "\n");
  };
  EXPECT_THAT(refusal(regex("[a")), AllOf(HasSubstr(" 3:"), HasSubstr("never closed")));
  EXPECT_THAT(refusal(regex("a(?=b)")), HasSubstr("cannot look ahead"));
  EXPECT_THAT(refusal(opt(str("a"))), HasSubstr("3:1 tree-sitter refuses `t`, since it can match nothing"));
  EXPECT_THAT(refusal(wrap("TOKEN", sym("s"))), HasSubstr("cannot hold the name `s`"));
  EXPECT_THAT(refusal(R"({"type": "SEQ"})"), AllOf(HasSubstr(" 3:"), HasSubstr("\"members\"")));
  EXPECT_THAT(refusal(wrap("PREC", str("a"), R"("sum")")), HasSubstr("`sum` is in no list"));
  EXPECT_THAT(refusal(str("a"), R"("conflicts": [["u"]],)"), HasSubstr("there is no rule `u`"));
  EXPECT_THAT(refusal(seq({str("a"), opt(sym("t"))}), R"("inline": ["t"],)"),
              HasSubstr("take it out of `inline`"));
}

}  // namespace
}  // namespace gramprobe::testing::js
