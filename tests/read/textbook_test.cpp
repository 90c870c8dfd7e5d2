#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/inline_grammar.hpp"
#include "support/reading.hpp"
#include "support/real_text.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

TEST(Textbook, TakesEveryUsualArrow) {
  for (const std::string arrow : {"->", "→", "::=", ":", "-->", "=>", "⟶", ":=", "=", "\\to"}) {
    EXPECT_EQ(flat_text("S " + arrow + " a S | b"), "S -> a S | b") << arrow;
  }
}

TEST(Textbook, TakesEveryUsualEpsilon) {
  for (const std::string empty :
       {"ε", "ϵ", "λ", "epsilon", "EPS", "#", "", "''", "\"\"", "%empty", "/* none */", "\\epsilon"}) {
    EXPECT_EQ(flat_text("S -> a S | " + empty), "S -> a S | ε") << empty;
  }
}

TEST(Textbook, KeepsScatteredAlternativesInSourceOrder) {
  EXPECT_EQ(flat_text("S -> A\nA -> a\nS -> b\n  | c\n  -> d"), "S -> A; A -> a; S -> b | c | d");
}

TEST(Textbook, ReadsBareSignsAsTerminalsWithoutRemark) {
  const std::string text = "E -> E + T | T\nT -> ( E ) | { id } | T [ ] | T * | T ++ | id := E";
  EXPECT_EQ(flat_text(text), "E -> E + T | T; T -> ( E ) | { id } | T [ ] | T * | T ++ | id := E");
  EXPECT_THAT(remarks_on(text), IsEmpty());
}

TEST(Textbook, MakesOneTerminalOfAllSpellingsOfALiteral) {
  const Grammar grammar = grammar_of("S -> '+' S | + a | \"+\" 'a'");
  EXPECT_EQ(flat_text(grammar), "S -> '+' S | '+' a | '+' a");
  EXPECT_EQ(grammar.find("+"), grammar.find("\"+\""));
}

TEST(Textbook, KeepsAKeywordApartFromTheTokenOfThatName) {
  EXPECT_EQ(flat_text("S -> \"string\" string"), "S -> \"string\" string");
  EXPECT_THAT(remarks_on("S -> \"string\" string"), ElementsAre(HasSubstr("two terminals")));
}

TEST(Textbook, TellsPrimesFromQuotes) {
  EXPECT_EQ(flat_text("E -> T'+'E' | ''' \nE’ -> \"'\" | E′\nT -> '\\n' | \"\\\" | \"x\""),
            "E -> T '+' E' | '''; E' -> ''' | E'; T -> '\\n' | \"\\\" | \"x\"");
}

TEST(Textbook, TellsAngleNamesFromComparisons) {
  EXPECT_EQ(flat_text("<a b> ::= < a  b><c> | <c> < <c> | < c2 >\n⟨c⟩ ::= <= | >"),
            "<a b> -> <a b> <c> | <c> < <c> | < c2 >; <c> -> <= | >");
}

TEST(Textbook, DropsNumbersBulletsAndLabels) {
  EXPECT_EQ(flat_text("1. S -> A\n(2) A -> a\n3.  | b\n[4] A -> c\n• A -> d\nR6: A -> f"),
            "S -> A; A -> a | b | c | d | f");
  EXPECT_EQ(flat_text("S -> a S (1)\nS -> b (2)"), "S -> a S | b");
}

TEST(Textbook, DropsATerminatorOnlyIfEveryRuleHasIt) {
  EXPECT_EQ(flat_text("S : a T ;\nT : b\n  | c\n  ;"), "S -> a T; T -> b | c");
  EXPECT_EQ(flat_text("S -> a T ;\nT -> b"), "S -> a T ;; T -> b");
  EXPECT_EQ(flat_text("S -> a T, T -> b"), "S -> a T; T -> b");
}

TEST(Textbook, TellsCommentsFromTerminals) {
  EXPECT_EQ(flat_text("# top\nS -> a S  # more\n/* x\n y */ S -> S // S | a # b // the last one"),
            "S -> a S | S // S | a # b");
}

TEST(Textbook, ReadsOneAlternativeALine) {
  EXPECT_EQ(flat_text("List :\n  Item List\n  ε\n\nItem :\n  \"a\" \":\" b\n  List : c\n"),
            "List -> Item List | ε; Item -> \"a\" \":\" b | List \":\" c");
  EXPECT_EQ(flat_text("op: one of\n  = *= |= |"), "op -> = | *= | |= | |");
  EXPECT_EQ(flat_text("Sign:\n  (one of)\n  + -\n"), "Sign -> + | -");
}

TEST(Textbook, TellsALeadingBarFromAnEmptyAlternative) {
  EXPECT_EQ(flat_text("S ->\n | a T\n | b\nT ->\n | c"), "S -> a T | b; T -> c");
  EXPECT_EQ(flat_text("S ->\n | a T\nT -> c"), "S -> ε | a T; T -> c");
}

TEST(Textbook, SplitsWordsTypedWithoutSpacesAndSaysSo) {
  EXPECT_EQ(flat_text("S->aSb|e"), "S -> a S b | ε");
  EXPECT_THAT(remarks_on("S->aSb|e"),
              ElementsAre(HasSubstr("`aSb` was read as `a S b`"), HasSubstr("write `'e'`")));
  EXPECT_EQ(flat_text("E → TE'\nE' → +TE' | ε\nT → (E) | id"),
            "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id");
  EXPECT_EQ(flat_text("S → 0S1 | 01"), "S -> 0 S 1 | 0 1");
  EXPECT_EQ(flat_text("S → iS | iSeS | e"), "S -> i S | i S e S | e");
}

TEST(Textbook, KeepsWordsWholeAmongSpaces) {
  EXPECT_EQ(flat_text("L -> LET E | e\nE -> T Else\nT -> ab"), "L -> LET E | e; E -> T Else; T -> ab");
  EXPECT_EQ(flat_text("%token ab\nS->aSb|ab"), "S -> a S b | ab");
}

TEST(Textbook, TellsAHyphenFromAMinus) {
  EXPECT_EQ(flat_text("expr -> expr-term | else-part\nelse-part -> end-if\nterm -> x"),
            "expr -> expr - term | else-part; else-part -> end-if; term -> x");
}

TEST(Textbook, ReadsDollarAsTheEndOnlyWhereNothingCanFollow) {
  EXPECT_EQ(flat_text("S -> E $\nE -> a"), "S -> E $; E -> a");
  EXPECT_EQ(flat_text("S -> V = V\nV -> a $"), "S -> V = V; V -> a '$'");
  EXPECT_EQ(flat_text("S -> a '$'"), "S -> a '$'");
}

TEST(Textbook, KeepsLambdaAsATerminalBesideOtherSymbols) {
  EXPECT_EQ(flat_text("T -> λ x . T | x"), "T -> λ x . T | x");
}

TEST(Textbook, FillsInARunOfDigits) {
  EXPECT_EQ(flat_text("<d> ::= 0 | ... | 3"), "<d> -> 0 | '1' | '2' | 3");
}

TEST(Textbook, SkipsATitleAndFollowsAStartLine) {
  const std::string text = "Exercise 4: lists\nG = (V, T, P, S)\nstart S\nA -> a\nS -> A A";
  const Grammar grammar = grammar_of(text);
  EXPECT_EQ(grammar.name(grammar.starts().front()), "S");
  EXPECT_THAT(remarks_on(text), ElementsAre(StartsWith("note 1:1 the text above")));
  EXPECT_EQ(flat_text("Title: my lists\nS : a S | b"), "S -> a S | b");
}

TEST(Textbook, WarnsOfSignsThatLookLikeEbnf) {
  for (const std::string text : {"A ::= b {c} [d]", "A -> b ( c | d ) f", "A -> b c*"}) {
    EXPECT_THAT(remarks_on(text), ElementsAre(HasSubstr("--notation wirth"))) << text;
  }
}

TEST(Textbook, ReportsEveryBrokenRule) {
  EXPECT_THAT(refusal_of("S -> A B C\nA - a | b\nB = b\nC D -> c\nD -> 'd"),
              ElementsAre(StartsWith("error 2:3 expected `->`"),
                          StartsWith("error 3:1 this looks like the rule for `B`"),
                          StartsWith("error 4:3 expected `->`"), StartsWith("error 5:6 this quote")));
}

TEST(Textbook, ScansWithTokenLines) {
  const Language language =
      language_of("%token NUM /[0-9]+/\n%token TO \"/\"\n%skip /[ _]/ # gaps\nS -> NUM TO NUM");
  EXPECT_TRUE(accepts_text(language, "12_/ 3"));
  EXPECT_FALSE(accepts_text(language, "12\t/3"));
  EXPECT_THAT(refusal_of("%token A /(/\n%token B /b\nS -> A B"),
              ElementsAre(StartsWith("error 1:"), StartsWith("error 2:10")));
}

TEST(Textbook, TakesTokenLinesFromALexerFile) {
  const FileReader files = [](const std::string&) { return "# words\n%token id /[a-z]+/i\n"; };
  const Language language =
      read_language("S -> id = id", "inline", {.lexer_paths = {"tokens"}, .files = files});
  EXPECT_TRUE(accepts_text(language, "Left = right"));
}

TEST(Textbook, NotesBracketsAndSignsThatACourseMayMeanAsEbnf) {
  for (const std::string text :
       {"<n> ::= <d> { <d> }\n<d> ::= 0", "<s> ::= if e then <s> [ else <s> ] | x", "E -> T { + T }\nT -> x",
        "E -> T [ + E ]\nT -> x", "<n> ::= <d>+\n<d> ::= 0", "S -> A*\nA -> a", "B -> { L }\nL -> x"}) {
    EXPECT_THAT(remarks_on(text), ElementsAre(AllOf(StartsWith("note"), HasSubstr("--notation wirth"))))
        << text;
  }
  EXPECT_EQ(flat_text("E -> x { + x }"), "E -> x { + x }");
}

TEST(Textbook, ReadsASlashAmongQuotedTerminalsAsABar) {
  EXPECT_EQ(flat_text("s ::= 'a' / 'b' s"), "s -> 'a' | 'b' s");
  for (const std::string text : {"s ::= 'a' / 'b'", "term = \"x\" / \"y\" .", "s = {'a'} / 'b' ."}) {
    EXPECT_THAT(remarks_on(text), Contains(HasSubstr("`/` was read as `|`"))) << text;
  }
}

TEST(Textbook, WarnsOfASlashWhereThereIsNoBar) {
  EXPECT_THAT(remarks_on("S -> aSb / ab"), Contains(StartsWith("warning 1:10 `/` was read as a terminal")));
  EXPECT_THAT(remarks_on("E -> E / x | x"), IsEmpty());
}

TEST(Textbook, TakesTheBarsAndSpacesOfLatex) {
  for (const std::string bar : {"\\mid", "\\vert", "\\|", "\n\\mid"}) {
    const std::string text = "S \\rightarrow a\\,S b " + bar + " \\varepsilon \\\\";
    EXPECT_EQ(flat_text(text), "S -> a S b | ε") << bar;
    EXPECT_THAT(remarks_on(text), IsEmpty()) << bar;
  }
  EXPECT_EQ(grammar_of("R -> R \\| R | a").productions().size(), 2U);
}

TEST(Textbook, NotesThatNullIsATerminalUnlessItIsSurelyAValue) {
  EXPECT_THAT(remarks_on("S -> a S b | null"), ElementsAre(HasSubstr("`null` was read as a terminal")));
  EXPECT_THAT(remarks_on("S->aSb|nil"), Contains(HasSubstr("`nil` was read as a terminal")));
  EXPECT_THAT(remarks_on("V -> ( V ) | true | null"), IsEmpty());
}

TEST(Textbook, NotesAWordThatMayBeSeveralLetters) {
  for (const std::string text : {"<S> ::= a<S>b | ab", "S -> a S b | ab"}) {
    EXPECT_THAT(remarks_on(text), ElementsAre(HasSubstr("`ab` was read as one terminal"))) << text;
  }
}

TEST(Textbook, FillsInARangeThatIsAWholeAlternative) {
  EXPECT_EQ(flat_text("<d> ::= a-f | 0..2"), "<d> -> 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | '0' | '1' | '2'");
  EXPECT_EQ(flat_text("<d> ::= a - f | x-y"), "<d> -> a - f | x - y");
  EXPECT_EQ(flat_text("<d> ::= i..j"), "<d> -> i .. j");
}

TEST(Textbook, IsNotTakenForEbnfBecauseOfAQuotedRange) {
  EXPECT_EQ(flat_text("T -> ( T ) | 'a'-'f'"), "T -> ( T ) | 'a' | 'b' | 'c' | 'd' | 'e' | 'f'");
  EXPECT_EQ(flat_text("S -> '<'-'>' S | a"), "S -> '<' - '>' S | a");
}

TEST(Textbook, SkipsDashedCommentsThatStandApart) {
  EXPECT_EQ(flat_text("S -> a S b   -- nested\n | c   (* the leaf *)"), "S -> a S b | c");
  EXPECT_EQ(flat_text("S -> a -- name | S  -- S"), "S -> a -- name | S -- S");
  EXPECT_EQ(flat_text("S -> id  --  number"), "S -> id -- number");
}

TEST(Textbook, JoinsTwoSurrogateEscapes) {
  const Grammar grammar = grammar_of(R"(S -> "\uD83D\uDE00" | "\uD800")");
  EXPECT_EQ(grammar.info(Terminal(1)).text, "😀");
  EXPECT_EQ(grammar.info(Terminal(2)).text, "\\uD800");
}

TEST(Textbook, WarnsOfTheSubscriptForAnOption) {
  EXPECT_THAT(remarks_on("jump -> return expressionopt ;\nexpression -> id"),
              ::testing::Contains(HasSubstr("for an optional `expression`")));
}

}  // namespace
}  // namespace gramprobe::testing
