// No proof rests on code that was not followed, and a pass names what it takes on trust.

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class Assumptions : public ::testing::Test {
 protected:
  Outcome diff(std::string_view before, std::string_view after, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"diff", folder.write("old", before), folder.write("new", after),
                                     "--prove", "--effort", "0.05"});
    return run_gramprobe(options);
  }

  Outcome diff_with(std::string_view scanner, std::string_view before, std::string_view after) {
    return diff(before, after, {"--lexer", folder.write("s.l", scanner)});
  }

  Outcome diff_scanners(std::string_view grammar, std::string_view before, std::string_view after) {
    return diff(grammar, grammar,
                {"--old-lexer", folder.write("old.l", before), "--lexer", folder.write("new.l", after)});
  }

  static void expect_withheld(const Outcome& outcome) {
    EXPECT_EQ(outcome.exit_code, 3);
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("unknown: "), Not(HasSubstr("proof"))));
  }

  ScratchFolder folder;
};

constexpr std::string_view kRawScanner = R"(%x R
%%
[a-z]+ return NAME;
"!" return *yytext;
<R>.+ { BEGIN(INITIAL); return RAW; }
%%
void start_raw(void) { BEGIN(R); }
)";
constexpr std::string_view kRawGrammar = "%token NAME RAW\n%%\ns : NAME | '!' { start_raw(); } RAW ;";
constexpr std::string_view kNames = "%token NAME TYPE\n%%\ns : NAME | TYPE NAME ;";

TEST_F(Assumptions, ASentenceThatNeedsAStateSetByTheParserCanBeLost) {
  const Outcome outcome = diff_with(kRawScanner, kRawGrammar, "%token NAME RAW\n%%\ns : NAME ;");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("`'!' RAW` is no longer accepted"));
  EXPECT_THAT(outcome.err, HasSubstr("1 scanner rule is not read exactly"));
}

TEST_F(Assumptions, DroppingTheActionThatSetsAStateIsNotProvedHarmless) {
  expect_withheld(diff_with(kRawScanner, kRawGrammar, "%token NAME RAW\n%%\ns : NAME | '!' RAW ;"));
}

TEST_F(Assumptions, AChangeInAStateThatNoRuleEntersIsNotProvedHarmless) {
  std::string narrower(kRawScanner);
  expect_withheld(diff_scanners(kRawGrammar, kRawScanner, narrower.replace(narrower.find(".+"), 2, "x")));
}

TEST_F(Assumptions, AChangedConditionInAnActionIsNotProvedHarmless) {
  expect_withheld(diff_scanners(kNames, "%%\n[a-z]+ { if (is_type(yytext)) return TYPE; return NAME; }\n",
                                "%%\n[a-z]+ { if (0) return TYPE; return NAME; }\n"));
}

TEST_F(Assumptions, ChangedCodeOutsideTheRulesIsNotProvedHarmless) {
  const std::string rules = "%%\n[a-z]+ return NAME;\n[A-Z]+ return TYPE;\n";
  expect_withheld(
      diff_scanners(kNames, rules, "%{\n#define YY_USER_ACTION if (stop) return 0;\n%}\n" + rules));
  expect_withheld(
      diff_scanners(kNames, rules, "%{\n#define YY_INPUT(b, r, n) r = lowered(b, n)\n%}\n" + rules));
  expect_withheld(diff_scanners(
      kNames, rules, "%{\n#define YY_DECL int raw()\n%}\n" + rules + "%%\nint yylex() { return f(raw()); }"));
  expect_withheld(
      diff_scanners(kNames, rules, "%%\n[a-z]+ { if (skip) break; return NAME; }\n[A-Z]+ return TYPE;\n"));
  expect_withheld(diff_scanners(kNames, rules, "%%\n  if (first++ == 0) return TYPE;" + rules.substr(2)));
}

TEST_F(Assumptions, ChangedCodeThatIsFollowedShowsItsLoss) {
  const std::string rules = "%%\n[a-z]+ return NAME;\n[A-Z]+ return TYPE;\n";
  for (const std::string& changed : {rules + "<<EOF>> return NAME;\n",
                                     "%{\n#define YY_USER_ACTION if (yyleng > 8) return 0;\n%}\n" + rules}) {
    EXPECT_THAT(diff_scanners(kNames, rules, changed).out, HasSubstr("is no longer accepted")) << changed;
  }
}

TEST_F(Assumptions, AnUnchangedScannerNeedsNoProofAndAnAliasChangesNothing) {
  const std::string rules = "\n%%\nlist : %empty | list NUM | list NAME ;";
  const Outcome outcome =
      diff_with("%%\n[0-9]+/\";\" return NUM;\n[0-9]+ return NUM;\n[a-z]+ return NAME;\n[ ;] ;\n",
                "%token NUM NAME" + rules, R"(%token NUM "number" NAME "NAME")" + rules);
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, HasSubstr("same language (proof"));
}

TEST_F(Assumptions, CommentsAndLayoutDoNotChangeAScanner) {
  EXPECT_EQ(diff_scanners(
                kNames, "%%\n[a-z]+ { if (t()) return TYPE; return NAME; }\n",
                "/* Names. */\n%%\n\n[a-z]+   {\n  if (t()) return TYPE; /* typedef */\n  return NAME;\n}\n")
                .exit_code,
            0);
}

TEST_F(Assumptions, AChangedPredicateIsNotProvedHarmless) {
  expect_withheld(diff("grammar G; s: {v >= 2}? 'a' | 'b';", "grammar G; s: {v >= 3}? 'a' | 'b';"));
  expect_withheld(diff("grammar G; s: 'a' 'b';", "grammar G; s: 'a' {false}? 'b';"));
  expect_withheld(diff("grammar G; s: A; A: 'a' {ok()}?;", "grammar G; s: A; A: 'a' {!ok()}?;"));
  expect_withheld(diff("grammar G; s: A; A: 'a';", "grammar G; s: A; A: 'a' {hide();};"));
}

TEST_F(Assumptions, CodeThatIsMovedOrCalledOtherwiseIsNotProvedHarmless) {
  expect_withheld(diff("grammar G; s: A; A: {no}? 'a' | 'c';", "grammar G; s: A; A: 'a' | {no}? 'c';"));
  expect_withheld(diff("grammar G; s: e[1]; e[int n]: {$n > 0}? 'a' | 'b';",
                       "grammar G; s: e[0]; e[int n]: {$n > 0}? 'a' | 'b';"));
  expect_withheld(
      diff("grammar G; s: A; A: 'a';", "grammar G; @lexer::members { Token nextToken() { } } s: A; A: 'a';"));
  expect_withheld(diff_with(kRawScanner, "%token NAME RAW\n%%\ns : '!' m RAW; m : { start_raw(); };",
                            "%token NAME RAW\n%%\ns : '!' RAW m; m : { start_raw(); };"));
}

TEST_F(Assumptions, AChangeUnderAnIgnoredExceptionIsNotProvedHarmless) {
  expect_withheld(
      diff("s = n - 'x'; n = 'x' | '(', n, ')';", "s = n - ('(', 'x', ')'); n = 'x' | '(', n, ')';"));
}

TEST_F(Assumptions, AProofBesideAnUnchangedPredicateNamesIt) {
  const Outcome outcome =
      diff("grammar G; s: {v}? 'a' | t; t: 'b' | 'c';", "grammar G; s: {v}? 'a' | t; t: 'c' | 'b';");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("predicates are true"), HasSubstr("passed on 1 assumption")));
}

TEST_F(Assumptions, CheckListsThemInJson) {
  const auto report = nlohmann::json::parse(
      run_on("grammar G;\ns: {v}? 'a' | 'b';", {"check", "--format", "json", "--effort", "0.05"}).out);
  const nlohmann::json& assumption = report.at("grammars").at(0).at("assumptions").at(0);
  EXPECT_EQ(assumption.at("about"), "rules");
  EXPECT_EQ(assumption.at("line"), 2);
}

TEST_F(Assumptions, ARequiredSearchThatRanOutOfTimeIsNoPass) {
  const Outcome outcome =
      diff("E -> E + a | a", "E -> E + E | a", {"--require", "none,unambiguous", "--timeout", "0.000001"});
  EXPECT_NE(outcome.exit_code, 0) << outcome.out;
}

TEST_F(Assumptions, TheCrossCheckSaysHowOftenAnEngineGaveUp) {
  EXPECT_THAT(run_on("S -> S S | a | ε", {"check", "--require", "none"}).out,
              ::testing::ContainsRegex("cross-check.*predictive gave up on [0-9,]+ input"));
}

TEST_F(Assumptions, AnInputThatTwoEnginesDidNotJudgeDoesNotCount) {
  const Outcome outcome = run_on("S -> T T T T T T T T\nT -> U U U U U U U U\nU -> V V V V V\nV -> V V | a",
                                 {"crosscheck", "--effort", "0.001", "--count", "5", "--length", "3"});
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr(" 0 sentences"), HasSubstr("without a second verdict did not count")));
}

}  // namespace
}  // namespace gramprobe::testing
