#include "gramprobe/write/grammar_writer.hpp"

#include <array>

#include <gmock/gmock.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/language.hpp"
#include "gramprobe/write/rule_writer.hpp"
#include "support/naive_oracle.hpp"
#include "support/paths.hpp"
#include "support/random_grammar.hpp"
#include "support/real_text.hpp"

namespace gramprobe {
namespace {

using testing::accepts_text;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr std::array kTargets{Notation::Textbook, Notation::W3c, Notation::Bison};

WrittenGrammar converted(std::string_view text, const std::string& path, Notation target) {
  return write_grammar(read_language(text, path).syntax(), target);
}

/// With no hint of its notation, which must be detected.
Language read_back(const Language& language, Notation target) {
  return read_language(write_grammar(language.syntax(), target).text, "converted");
}

std::vector<std::string> subjects_of(const Diagnostics& losses) {
  std::vector<std::string> subjects;
  for (const Diagnostic& loss : losses) {
    subjects.push_back(loss.subject);
  }
  return subjects;
}

/// Each short sentence by the text of its tokens, and whether it has one tree or more.
std::map<std::string, int> sentences_of(const Grammar& grammar) {
  std::map<std::string, int> sentences;
  for (const auto& [sentence, trees] : testing::naive_language(grammar, 4)) {
    std::string text;
    for (const Terminal token : sentence) {
      text += grammar.info(token).text + " ";
    }
    sentences[text] = trees;
  }
  return sentences;
}

void expect_same_language(const std::string& text, const std::string& notation) {
  const Language language = read_language(text, "g", {.notation = notation});
  const auto expected = sentences_of(language.grammar());
  for (const Notation target : kTargets) {
    EXPECT_EQ(sentences_of(read_back(language, target).grammar()), expected)
        << text << "\nbecame\n"
        << write_grammar(language.syntax(), target).text;
  }
}

std::string random_expression(Random& random, std::size_t depth) {
  constexpr std::array kLeaves{"'a'", "'b'", "'c'", "\"'\"", "'->'", "t", "A", "B", "C", "()", "'a'", "$"};
  constexpr std::array kJoints{" ", " ", " ", " | ", " | ", " - "};
  constexpr std::array kSuffixes{"?", "*", "+", "{2}", "{0,2}", "{2,}"};
  if (depth == 0 || random.one_in(5)) {
    return random.pick(kLeaves);
  }
  std::string text = "(" + random_expression(random, depth - 1);
  if (random.one_in(3)) {
    return text + ")" + random.pick(kSuffixes);
  }
  text += random.pick(kJoints);
  return text + random_expression(random, depth - 1) + ")";
}

TEST(Convert, KeepsTheSentencesAndTreesOfRandomBnf) {
  testing::for_random_grammars(
      100, {}, [](const Grammar& grammar) { expect_same_language(testing::text_of(grammar), "textbook"); });
}

TEST(Convert, KeepsTheSentencesAndTreesOfRandomEbnf) {
  const char* const scale = std::getenv("GRAMPROBE_PROPERTY_SCALE");
  const std::uint64_t cases = 150 * (scale == nullptr ? 1 : std::stoul(scale));
  for (std::uint64_t seed = 0; seed < cases && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text = "%token t\n";
    for (const char* name : {"A", "B", "C"}) {
      text.append(name).append(" ::= 'c' | ").append(random_expression(random, 3)).append("\n");
    }
    expect_same_language(text + "@terminals\n", "w3c");
  }
}

TEST(Convert, KeepsTheTokensOfTheCorpus) {
  const std::vector<std::array<std::string, 4>> samples{
      {"json.g4", "", "json/catalogue.json", "json/bad-escape.json"},
      {"lua.y", "lua.l", "lua/queue.lua", "lua/open-string.lua"},
      {"pl0.atg", "", "pl0/gcd.pl0", "pl0/two-signs.pl0"},
      {"query.ebnf", "", "query/report.sql", "query/keyword-as-name.sql"},
      {"uri.abnf", "", "uri/ipv6.uri", "uri/space.uri"}};
  const auto input = [](const std::string& name) {
    return read_file(testing::project_path("corpus/inputs/" + name), 10'000);
  };
  for (const auto& [grammar, lexer, valid, invalid] : samples) {
    const Language language =
        load_language(testing::project_path("corpus/" + grammar),
                      {.lexer_paths = {lexer.empty() ? "" : testing::project_path("corpus/" + lexer)}});
    for (const Notation target : {Notation::Textbook, Notation::W3c}) {
      const Language copy = read_back(language, target);
      EXPECT_TRUE(accepts_text(copy, input(valid))) << grammar << " as " << name_of(target);
      EXPECT_FALSE(accepts_text(copy, input(invalid))) << grammar << " as " << name_of(target);
    }
  }
}

TEST(Convert, KeepsLazyLoopsCaseAndAwkwardLiterals) {
  const Language language = read_language(R"(grammar g; options { caseInsensitive = true; }
    s : 'if' '\n' '\'"' '\\n' TEXT ; TEXT : '<' .*? '>>' ; SPACE : ' ' -> skip ;)",
                                          "g.g4");
  for (const Notation target : {Notation::Textbook, Notation::W3c}) {
    const Language copy = read_back(language, target);
    EXPECT_TRUE(accepts_text(copy, "iF\n'\" \\n <a>b>>"));
    EXPECT_FALSE(accepts_text(copy, "iF\n'\" \\n <a>>b>>"));
    EXPECT_FALSE(accepts_text(copy, "iF\t\n'\" \\n <a>>"));
  }
}

TEST(Convert, SkipsNoWhiteSpaceInACharacterLevelGrammar) {
  for (const Notation target : {Notation::Textbook, Notation::W3c}) {
    const Language copy = read_back(read_language("pair = BIT BIT\nBIT = %x30 / %x31\n", "g.abnf"), target);
    EXPECT_TRUE(accepts_text(copy, "01"));
    EXPECT_FALSE(accepts_text(copy, "0 1"));
  }
}

TEST(Convert, WritesNoClassThatReadsBackAsAnOption) {
  const Language language =
      read_language("grammar g; ab : s T U V; s : 'k'; T : [ab]; U : '<' [s+]; V : '>' [)xz];", "g.g4");
  EXPECT_TRUE(accepts_text(read_back(language, Notation::W3c), "kb<+>x"));
}

TEST(Convert, WritesASurrogateAsItsCode) {
  EXPECT_THAT(converted("s = %xD800 / %x61", "s.abnf", Notation::W3c).text, HasSubstr("#xD800"));
}

TEST(Convert, WritesLoopsAsEachNotationPrefers) {
  const std::string list = "list ::= item+ (',' item*)?\nitem ::= 'x' item*\n";
  EXPECT_THAT(converted(list, "g.ebnf", Notation::W3c).text, HasSubstr(list));
  EXPECT_EQ(
      converted(list, "g.ebnf", Notation::Textbook).text,
      "list -> item item_list list_opt\nitem_list -> item item_list | ε\nlist_opt -> ',' item_list | ε\n"
      "item -> 'x' item_list\n");
  EXPECT_THAT(converted(list, "g.ebnf", Notation::Bison).text,
              HasSubstr("item_list\n  : item_list item\n  | %empty\n  ;"));
}

TEST(Convert, RenamesOnlyWhatTheTargetCannotSpell) {
  const std::string text =
      converted("E' -> E_prime error <a b> '<='\nE_prime -> id\n<a b> -> ε", "g.bnf", Notation::Bison).text;
  EXPECT_THAT(text, HasSubstr("E_prime_2\n  : E_prime error_2 a_b \"<=\""));
  EXPECT_THAT(text, HasSubstr("%token error_2 \"error\"\n%token LESS_EQUALS \"<=\""));
}

TEST(Convert, KeepsBisonsPrecedence) {
  const WrittenGrammar written = converted(
      "%no-default-prec\n%left '-'\n%precedence NEG\n%%\ne : e '-' e %prec '-' | '-' e %prec NEG | e '-' | "
      "error ;",
      "g.y", Notation::Bison);
  EXPECT_THAT(written.text, HasSubstr("%left '-'\n%precedence NEG\n"));
  EXPECT_THAT(written.text,
              HasSubstr(": e '-' e\n  | '-' e %prec NEG\n  | e '-' %prec YYUNDEF\n  | error\n"));
  EXPECT_THAT(written.losses, IsEmpty());
}

TEST(Convert, SaysWhatTheTargetCannotHold) {
  EXPECT_THAT(
      subjects_of(converted("%left '+'\n%%\ne : e '+' e | 'n' | error ;", "g.y", Notation::Textbook).losses),
      ElementsAre("precedence", "error recovery"));
  const std::string antlr = "grammar g; e : e '+' e | N ; N : '(' N* ')' ;";
  EXPECT_THAT(subjects_of(converted(antlr, "g.g4", Notation::Bison).losses),
              ElementsAre("precedence by order", "token patterns"));
  EXPECT_THAT(subjects_of(converted(antlr, "g.g4", Notation::Textbook).losses),
              ElementsAre("precedence", "a recursive token"));
}

TEST(Convert, WritesALongCountWithinTheLimitOnNesting) {
  const Language copy = read_back(read_language("s = 0*500%x61\n", "g.abnf"), Notation::W3c);
  EXPECT_TRUE(accepts_text(copy, std::string(500, 'a')));
  EXPECT_FALSE(accepts_text(copy, std::string(501, 'a')));
}

TEST(RuleWriter, PrintsARuleAsItsAuthorSpelledIt) {
  for (const std::string text : {"E' -> + T E' | \"-\" $ | ε", "e ::= (a - 'b')+ [a-z#x20] | (c | ())?"}) {
    const Syntax syntax =
        read_language(text, "g", {.notation = text[0] == 'E' ? "textbook" : "w3c"}).syntax();
    EXPECT_EQ(RuleWriter(syntax).write(syntax.rules.front()), text);
  }
}

}  // namespace
}  // namespace gramprobe
