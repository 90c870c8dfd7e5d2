#include <gmock/gmock.h>

#include "gramprobe/write/grammar_writer.hpp"
#include "support/reading.hpp"
#include "support/real_text.hpp"

namespace gramprobe {
namespace {

using testing::accepts_text;
using testing::flat_text;
using ::testing::HasSubstr;
using testing::token_names_in;

Language file_named(const std::string& path, std::string_view text, const std::string& imported = {}) {
  return read_language(text, path, {.files = [&](const std::string&) { return std::optional(imported); }});
}

std::string refusal_of_file(const std::string& path, std::string_view text,
                            const std::string& imported = {}) {
  try {
    return "read as " + std::string(file_named(path, text, imported).traits().name);
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(ForeignNotations, AreNamedByTheirExtension) {
  EXPECT_THAT(refusal_of_file("g.pest", R"(sign = { "+" | "-" })"),
              HasSubstr("g.pest:1:1: this is a grammar for pest"));
  EXPECT_THAT(refusal_of_file("g.mly", "%%\ns: A {}"), HasSubstr("Menhir"));
}

TEST(ForeignNotations, AreNamedByTheirSigns) {
  for (const auto& [tool, text] : std::vector<std::pair<std::string, std::string>>{
           {"pest", "pair = { key ~ \"=\" ~ key }"},
           {"Peggy", "pair\n  = k:word \"=\" v:word { return [k, v]; }"},
           {"pegen", "sum[expr_ty]:\n    | a=sum '+' b=term { add(a, b) }"},
           {"nearley", "sum -> sum \"+\" sum {% add %}"},
           {"Menhir", "%start <int> s\n%%\ns: v = N { v }"},
           {"Jison", "%lex\n%%\n[a-z]+ return 'W'\n/lex\n%%\ns : 'W' ;"},
           {"Happy", "%tokentype { Token }\n%%\nE : int { $1 }"},
           {"PLY", "def p_sum(p):\n    'sum : sum PLUS term'"},
           {"LALRPOP", "grammar;\npub Sum: i32 = { Num };"},
           {"grammar.js", "module.exports = grammar({\n  name: 'g',\n});"},
           {"fuzzers", R"({"<start>": [["a", "<start>"], []]})"},
           {"seems to hold code", "E -> E + T { $$ = $1 + $3; }"}}) {
    EXPECT_THAT(refusal_of_file("g.txt", text), HasSubstr(tool));
  }
}

TEST(ForeignNotations, BracesAndCallsAsTerminalsAreNoCode) {
  EXPECT_EQ(refusal_of_file("g.txt", "S -> while ( E ) { id ( E , E ) ; } | { S }\nE -> id"),
            "read as textbook");
}

TEST(Gbnf, IsAtCharacterLevelFromRoot) {
  const Language language = file_named(
      "g.gbnf", "item ::= [^,\\]\\x41]{1,2} # any\nroot ::= \"[\" (\n item | \"\\u00e9\" .+\n)? \"]\"");
  EXPECT_TRUE(accepts_text(language, "[x ]"));
  EXPECT_TRUE(accepts_text(language, "[é]]]"));
  EXPECT_FALSE(accepts_text(language, "[A]"));
  EXPECT_FALSE(accepts_text(language, "[xyz]"));
  EXPECT_FALSE(accepts_text(file_named("g.ebnf", R"(root ::= "on" ("line" | "set"))"), "on line"));
  EXPECT_THAT(refusal_of_file("g.gbnf", "root ::= \"a\" <think>"),
              HasSubstr("g.gbnf:1:14: this names a model's token"));
}

TEST(Gbnf, IsWrittenWithItsTokensAndTheirGaps) {
  const Language source =
      file_named("g.ebnf", "list ::= '[' (NAME (',' NAME)*)? ']'\n@terminals\nNAME ::= [a-z]+ - 'no'");
  const Language written = file_named("g.gbnf", write_grammar(source.syntax(), Notation::Gbnf).text);
  for (const char* text : {" [ a , not ] ", "[]", "[no]", "[a,]", "[a b]"}) {
    EXPECT_EQ(accepts_text(written, text), accepts_text(source, text)) << text;
  }
  EXPECT_THAT(write_grammar(file_named("g.abnf", "s = s %x00 / \"a\"").syntax(), Notation::Gbnf)
                  .losses.back()
                  .message,
              HasSubstr("left recursion"));
}

TEST(Lark, ReadsDirectivesSuffixesAndAliases) {
  const Language language = file_named("g.lark",
                                       "?start: \"ab\"i \"c\"~2 WORD -> pair\n\n  // or\n  | "
                                       "(\"0\"..\"9\")~1..2\n%import common.WORD\n%ignore \" \"");
  EXPECT_TRUE(accepts_text(language, "AB c c word"));
  EXPECT_TRUE(accepts_text(language, "12"));
  EXPECT_FALSE(accepts_text(language, "123"));
}

TEST(Lark, FillsInTemplatesAndImports) {
  const Language language = file_named(
      "g.lark", "start: list{item, \",\"}\nlist{x, s}: x (s x)*\n%import .other.item\n%extend item: \"b\"",
      "item: inner\ninner: \"a\"");
  EXPECT_TRUE(language.has_rule("other__inner"));
  EXPECT_TRUE(accepts_text(language, "a,b"));
  EXPECT_FALSE(accepts_text(language, "a, b"));
}

TEST(Lark, TriesTerminalsInLarksOrder) {
  const auto tokens = [](const std::string& terminals, std::string_view text) {
    return token_names_in(file_named("g.lark", "start: (A | B)*\n" + terminals), text);
  };
  EXPECT_EQ(tokens("A.2: \"a\"\nB: /[a-z]+/", "ab"), "A B");
  EXPECT_EQ(tokens("A: \"if\"\nB: /[a-z]+/", "if"), "A");
  EXPECT_EQ(tokens("A: \"if\"\nB: /[a-z]+/", "iffy"), "B");
}

TEST(Lark, TextThatItsTableMayCutOtherwiseIsOnlyAssumed) {
  // After a `name`, Lark's table also admits INT, which comes before WORD.
  const Language language = file_named(
      "g.lark", "start: \"(\" name INT | name WORD\nname: \"!\"\nINT.2: /[0-9]+/\nWORD: /[a-z0-9]+/\n");
  EXPECT_TRUE(accepts_text(language, "!1a"));
  EXPECT_EQ(language.lexicon().scan("!1a").assumed.size(), 1U);
  EXPECT_EQ(language.lexicon().scan("!a1").assumed.size(), 0U);
}

TEST(Lark, StatesItsLimits) {
  EXPECT_THAT(refusal_of_file("g.lark", "start: A\nA: \"a\" A"), HasSubstr("limit"));
  EXPECT_THAT(refusal_of_file("g.lark", "start: t{\"a\"}\nt{x}: x | t{t{x}}"),
              HasSubstr("templates may give"));
  EXPECT_THAT(refusal_of_file("g.lark", "start: a\n%import .g.a", "%import .g.a"),
              HasSubstr("limit of 100 files"));
}

TEST(Documents, MarkdownGivesItsBlocksOfRules) {
  const Language language =
      file_named("g.md",
                 "# Lists\n\n```\nlist = \"[\" item .\n```\n\nNote: one item.\n\n```\nx = "
                 "1\n```\n```sh\nitem = 2\n```\n```\nitem = \"a\" | \"b\" .\n```\n");
  EXPECT_EQ(flat_text(language.grammar()), "list -> \"[\" item; item -> \"a\" | \"b\"");
  EXPECT_EQ(language.syntax().rules.back().span.start().line, 16U);
}

TEST(Pgen, AnOperatorMayLackItsQuotes) {
  const Language language =
      read_language("any: all || any | all\nall: 'x' && all | 'x'\n", "g", {.notation = "pgen"});
  EXPECT_TRUE(accepts_text(language, "x && x || x"));
  EXPECT_FALSE(accepts_text(language, ""));
}

TEST(Documents, NoPartOfARuleIsDropped) {
  for (const auto& [path, text] : std::vector<std::pair<std::string, std::string>>{
           {"g.tex", "E &\\to x \\\\\n &\\quad \\mid y\n"},
           {"g.tex", "E &\\to x \\mid \\\\\n & y\n"},
           {"g.tex", "E &\\to T \\\\\nT &\\longrightarrow y\n"},
           {"g.md", "$$ E \\to y $$\n\n```\nx = 1\n```\n"},
           {"g.md", "# G\n\n\te ::= \"x\"\n\n\t  | \"y\"\n\n```\nx = 1\n```\n"},
           {"g.rst", ".. code-block:: ebnf\n   :caption: more\n\n   e ::= \"y\"\n"},
           {"g.txt", "1.  Syntax\n\n   s = \"x\"\n\n       / \"y\"\n"}}) {
    EXPECT_TRUE(accepts_text(file_named(path, text), "y")) << text;
  }
  EXPECT_THAT(refusal_of_file("g.tex", "$$S \\to A \\\\ A \\to a$$"), HasSubstr("g.tex:1:11: a second rule"));
  EXPECT_THAT(refusal_of_file("g.md", "```python\nx = y\n```\n"), HasSubstr("no grammar rules"));
}

TEST(Lark, WhatIsIgnoredIsNotRetypedAsAString) {
  EXPECT_FALSE(accepts_text(file_named("g.lark", "start: \"a\" NL\nNL: \"\\n\"\n%ignore /\\s+/\n"), "a\n"));
}

TEST(Gbnf, ARuleIsDefinedOnce) {
  EXPECT_THAT(refusal_of_file("g.gbnf", "root ::= \"a\"\nroot ::= \"b\"\n"),
              HasSubstr("2:1: this rule is defined twice"));
}

TEST(Gbnf, WritingWarnsOfLeftRecursionInAnyRule) {
  const auto losses = [](std::string_view text) {
    return write_grammar(file_named("g.gbnf", text).syntax(), Notation::Gbnf).losses.size();
  };
  EXPECT_EQ(losses("root ::= \"a\" root?"), 0U);
  EXPECT_EQ(losses("root ::= \"a\"\nunused ::= \"b\"? unused \"c\" | \"c\""), 1U);
}

TEST(Gbnf, AMissingRootIsReportedUnlessAStartIsGiven) {
  EXPECT_THAT(testing::remarks_on("item ::= \"a\"", {.notation = "gbnf"}),
              ::testing::ElementsAre(HasSubstr("warning 1:1 no rule is called `root`")));
  EXPECT_TRUE(testing::remarks_on("item ::= \"a\"", {.notation = "gbnf", .starts = {"item"}}).empty());
}

// Lark 1.1.5 gives each of these verdicts.
TEST(Lark, RefusesWhatLarkRefuses) {
  for (const auto& [text, verdict] : std::vector<std::pair<std::string, std::string>>{
           {"start: t { \"a\" }\nt {x}: x", "read as lark"},
           {"start: \"a\"\n%extend b: \"c\"", "2:9: `b` is not defined before"},
           {"start: \"a\"\n%override B: \"c\"", "2:11: `B` is not defined before"},
           {"start: A\n%declare A\n%extend A: \"a\"", "3:9: `A` is only declared"},
           {"start: t{\"a\"}\nt{x}: x\n%extend t{y}: y y", "3:9: `t` was defined with other"},
           {"start: A\n%import .other.A", "read as lark"},
           {"start: \"\" \"b\"", "1:8: Lark has no empty string"},
           {"start: \"b\"\nA:", "2:1: this terminal has no pattern"},
           {"start: A \"b\"\nA: /a|(?=b)/", "2:1: this terminal can match the empty text"},
           {"start: /a?/ \"b\"", "1:8: this terminal can match the empty text"},
           {"start: \"b\"\n%ignore /\\s*/", "this terminal can match the empty text"},
           {"start: B\nunused: A\nB: \"b\" A\nA: /a*/", "read as lark"}}) {
    EXPECT_THAT(refusal_of_file("g.lark", text, "A: \"a\"\n%override A: \"b\""), HasSubstr(verdict)) << text;
  }
}

TEST(Documents, MarkdownGivesTheBlocksInItsQuotations) {
  const Language language = file_named("g.md",
                                       "```\ns ::= a b c d\n  | '<'\n```\n\n"
                                       "> Note: so.\n>\n> ```\n> a ::= 'a'\n>   | '>'\n> ```\n"
                                       "> > ~~~ebnf\n> > b ::= 'b'\n\nThat one was not closed.\n\n"
                                       ">\n>     c ::= 'c'\n\n"
                                       "````text\n```\n> d ::= 'example'\n````\n```\nd ::= 'd'\n```\n");
  EXPECT_EQ(flat_text(language.grammar()),
            "s -> a b c d | '<'; a -> 'a' | '>'; b -> 'b'; c -> 'c'; d -> 'd'");
  EXPECT_EQ(language.syntax().rules[2].span.start().column, 5U);
}

TEST(Documents, ADirectiveWithoutColonsIsAComment) {
  EXPECT_TRUE(file_named("g.rst", ".. code is below\n\nSo::\n\n   s ::= 'a'\n").has_rule("s"));
}

TEST(Documents, RestructuredTextGivesItsProductionLists) {
  EXPECT_EQ(flat_text(file_named("g.rst",
                                 "Pairs: these.\n\n.. productionlist:: demo\n   pair: `left`\n       : | "
                                 "`~demo:left` \"b\"\n   left: \"a\"\n\nEnd.")
                          .grammar()),
            "pair -> left | left \"b\"; left -> \"a\"");
}

TEST(Documents, AnRfcGivesItsRulesAcrossPages) {
  const Language language =
      file_named("rfc.txt",
                 "2.1.  Choice:  One / Two\n\n   A list is so:\n\n      list = item *(\",\" item)\n      "
                 "item = 1*DIGIT\n\nName  Track  [Page 1]\n\f\nRFC 1  Lists\n\n           / \"-\"\n\n   For "
                 "example:\n\n      x = 1\n");
  EXPECT_TRUE(accepts_text(language, "12,-"));
  EXPECT_FALSE(language.has_rule("x"));
}

TEST(Documents, LatexGivesItsFormulas) {
  EXPECT_EQ(flat_text(file_named("g.tex",
                                 "Take this.\n\\begin{align*}\nS &\\to \\text{if} A \\\\\nA \\to & x \\mid "
                                 "\\varepsilon\n\\end{align*}")
                          .grammar()),
            "S -> if A; A -> x | ε");
}

}  // namespace
}  // namespace gramprobe
