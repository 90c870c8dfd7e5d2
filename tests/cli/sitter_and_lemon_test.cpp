// The commands on grammars for tree-sitter and Lemon.

#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"
#include "support/sitter_json.hpp"

namespace gramprobe::testing::js {
namespace {

using ::testing::HasSubstr;

/// `sum` and `product` are what stands around `e + e` and `e * e`.
Json arithmetic(const std::string& kind, const Json& sum, const Json& product, const std::string& more = "") {
  return grammar({{"e", choice({sym("sum"), sym("product"), str("n")})},
                  {"sum", wrap(kind, seq({sym("e"), str("+"), sym("e")}), sum)},
                  {"product", wrap(kind, seq({sym("e"), str("*"), sym("e")}), product)}},
                 more);
}

std::string top_operator(const Json& text) {
  const std::string tree = run_on(text, {"parse", "--text", "n + n * n"}).out;
  return tree.find("sum") < tree.find("product") ? "sum" : "product";
}

TEST(SitterCommands, PrecedenceChoosesTheTreeByNumberOrByName) {
  EXPECT_EQ(top_operator(arithmetic("PREC_LEFT", "1", "2")), "sum");
  EXPECT_EQ(top_operator(arithmetic("PREC_LEFT", "2", "1")), "product");
  EXPECT_EQ(top_operator(arithmetic("PREC_RIGHT", "1", "1")), "sum");
  EXPECT_EQ(top_operator(arithmetic("PREC_RIGHT", R"("a")", R"("b")",
                                    R"("precedences": [[)" + str("a") + "," + str("b") + "]],")),
            "product");
  EXPECT_THAT(run_on(arithmetic("PREC_LEFT", "1", "2"), {"ambiguity"}).out, HasSubstr("unambiguous (proof"));
}

TEST(SitterCommands, AConflictFailsUnlessItIsDeclared) {
  const Outcome open = run_on(arithmetic("PREC", "1", "2"), {"check", "--effort", "0.05"});
  EXPECT_EQ(open.exit_code, 1);
  EXPECT_THAT(open.out, AllOf(HasSubstr("after `e '+' e`, tree-sitter cannot choose on `'+'`"),
                              HasSubstr("add `[$.sum]`"), HasSubstr(":3:")));
  EXPECT_THAT(run_on(arithmetic("PREC", "1", "2"), {"ambiguity", "--effort", "0.05"}).out,
              HasSubstr("has no associativity"));
  const Outcome declared =
      run_on(arithmetic("PREC", "1", "2", R"("conflicts": [["sum"], ["product"], ["e"]],)"),
             {"check", "--effort", "0.05"});
  EXPECT_EQ(declared.exit_code, 0);
  EXPECT_THAT(declared.out,
              AllOf(HasSubstr("2 conflicts, as declared"), HasSubstr("`[$.e]` never comes up")));
}

TEST(SitterCommands, InliningCuresAConflictAndDynamicPrecedenceChoosesAtOne) {
  const auto with = [](const Json& rank, const std::string& more) {
    return grammar({{"s", choice({seq({sym("left"), str("x")}), seq({sym("right"), str("x")})})},
                    {"left", seq({str("a"), str("b")})},
                    {"right", wrap("PREC_DYNAMIC", seq({str("a"), str("b")}), rank)}},
                   more);
  };
  EXPECT_EQ(run_on(with("0", ""), {"explain", "--parser"}).exit_code, 1);
  EXPECT_EQ(run_on(with("0", R"("inline": ["left", "right"],)"), {"explain", "--parser"}).exit_code, 0);
  EXPECT_THAT(run_on(with("1", ""), {"parse", "--text", "abx"}).out, HasSubstr("right"));
  EXPECT_THAT(run_on(with("-1", ""), {"parse", "--text", "abx"}).out, HasSubstr("left"));
}

TEST(SitterCommands, ValidTakesACorpusFile) {
  const ScratchFolder folder;
  const std::string corpus = folder.write("main.txt",
                                          "===\nGood\n===\nn + n\n---\n(e)\n\n"
                                          "===\nMarked\n:error\n===\nn n\n---\n\n"
                                          "===\nRecovered\n===\nn +\n---\n(e (MISSING n))\n\n"
                                          "===\nSkipped\n:skip\n===\n+\n---\n\n"
                                          "===\nWrong\n===\nn\n* *\n---\n(e)\n");
  const Outcome outcome =
      run_on(arithmetic("PREC_LEFT", "1", "2"), {"check", "--effort", "0.05", "--valid", corpus});
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("3 of 4 inputs as expected"), HasSubstr("main.txt:33:3")));
}

TEST(SitterCommands, DiffFindsASentenceThatPrecedenceLoses) {
  const ScratchFolder folder;
  const auto diff = [&](const std::string& side) {
    const auto with = [](const std::string& kind) {
      return grammar(
          {{"s", seq({sym("item"), str("b")})}, {"item", wrap(kind, seq({str("a"), opt(str("b"))}))}});
    };
    return run_gramprobe({"diff", folder.write("old.json", with("PREC_LEFT")),
                          folder.write("new.json", with(side)), "--effort", "0.05"});
  };
  EXPECT_THAT(diff("PREC_LEFT").out, Not(HasSubstr("not proved")));
  EXPECT_THAT(diff("PREC_RIGHT").out, HasSubstr("`a b` is no longer accepted"));
}

Outcome explain_lemon(std::string_view text) {
  return run_on(text, {"explain", "--parser", "--notation", "lemon", "--effort", "0.05"});
}

TEST(LemonCommands, ASumWithoutPrecedenceIsAmbiguousAndTheCureIsInLemonsWords) {
  const Outcome outcome = run_on("sum ::= sum(L) PLUS sum(R). { add(L, R); }\nsum ::= ONE. { push(1); }\n",
                                 {"check", "--effort", "0.05"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("`ONE PLUS ONE PLUS ONE` has two trees"), HasSubstr("`%left PLUS.`"),
                    HasSubstr("Lemon refuses a start rule that is used"), Not(HasSubstr("Bison"))));
}

TEST(LemonCommands, PrecedenceSettlesTwoReductionsAndEachLoserCounts) {
  const std::string rules = "s ::= a X.\ns ::= b X.\ns ::= b Y.\na ::= N. [X]\nb ::= N. [Y]\n";
  EXPECT_THAT(explain_lemon(rules).out, HasSubstr("1 reduce/reduce conflict"));
  EXPECT_EQ(explain_lemon("%left Y.\n%left X.\n" + rules).exit_code, 0);
  EXPECT_THAT(explain_lemon("%left X.\n%left Y.\n" + rules).out, HasSubstr("can never reduce `a -> N`"));
  EXPECT_THAT(explain_lemon(rules + "s ::= N X X.\n").out, HasSubstr("table has 2 shift/reduce conflicts"));
}

TEST(LemonCommands, ATokenInAClassAndAloneIsAShiftShiftConflict) {
  const Outcome outcome = explain_lemon("s ::= A|B X.\ns ::= A Y.\n");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("1 shift/shift conflict"));
}

TEST(LemonCommands, DiffProvesNothingWhereOnlyAFallbackHasGone) {
  const ScratchFolder folder;
  const std::string rules = "s ::= KEY ID.\n";
  EXPECT_THAT(run_gramprobe({"diff", folder.write("old.y", "%fallback ID KEY.\n" + rules),
                             folder.write("new.y", rules), "--effort", "0.05"})
                  .out,
              HasSubstr("not proved"));
}

}  // namespace
}  // namespace gramprobe::testing::js
