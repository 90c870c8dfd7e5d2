// The gate on the parser that a generator builds, in `check` and `diff`.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::string_view kLosesInput = "%%\ns : a 'x' 'y' | b 'x' 'z';\na : 'n';\nb : 'n';\n";
constexpr std::string_view kDanglingElse = "%%\ns : 'i' s | 'i' s 'e' s | 'x';\n";

class RequireParser : public ::testing::Test {
 protected:
  static Outcome check(std::string_view grammar, std::vector<std::string> options = {"--require", "parser"}) {
    options.insert(options.begin(), {"check", "--effort", "0.2"});
    return run_on(grammar, options);
  }

  Outcome diff(std::string_view before, std::string_view after, std::vector<std::string> options = {}) {
    options.insert(options.begin(),
                   {"diff", folder.write("old", before), folder.write("new", after), "--effort", "0.2"});
    return run_gramprobe(options);
  }

  ScratchFolder folder;
};

TEST_F(RequireParser, AConflictFailsOnlyWhereThatIsRequired) {
  const Outcome usual = check(kLosesInput, {});
  EXPECT_EQ(usual.exit_code, 0);
  EXPECT_THAT(usual.out, AllOf(HasSubstr("warning[lr-conflict]"), Not(HasSubstr("lost-sentence"))));
  EXPECT_EQ(check(kLosesInput).exit_code, 1);
}

TEST_F(RequireParser, PassesAnExpectedConflictAndHarmlessAmbiguity) {
  EXPECT_EQ(check(kDanglingElse).exit_code, 1);
  EXPECT_EQ(check(fmt::format("%expect 1\n{}", kDanglingElse)).exit_code, 0);
  EXPECT_EQ(check("grammar G; s : 'i' s ('e' s)? | 'x';").exit_code, 0);
}

TEST_F(RequireParser, FailsOnADeadAlternative) {
  const Outcome outcome = check("grammar G; s : e ';' | call ';'; e : 'n' | call; call : 'n' '(' ')';");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("error[dead-alternative]"));
}

TEST_F(RequireParser, MeansLookaheadForATopDownGenerator) {
  EXPECT_THAT(check("S -> a b | a c").out, HasSubstr("error[ll1-conflict]"));
  EXPECT_EQ(check("S -> a b | a c", {"--require", "parser,ll2"}).exit_code, 0);
}

TEST_F(RequireParser, TheDefaultShowsAnAmbiguityOnceAndNamesTheWaysOut) {
  const Outcome outcome = check(kDanglingElse, {});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("error[ambiguity]"), Not(HasSubstr("[lr-conflict]")), Not(HasSubstr("[s "))));
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("--require parser"), HasSubstr("--write-baseline")));
}

TEST_F(RequireParser, DiffLosesWhatTheNewParserRejectsWhateverTheRulesDerive) {
  const std::string_view before = "%%\ns : 'n' '=' '1' | 'n' '=' 'n';";
  const std::string_view after = "%%\ns : 'n' { enter(); } '=' '1' | 'n' '=' 'n';";
  const Outcome outcome = diff(before, after);
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("`n = 1` is no longer accepted"), Not(HasSubstr("same language"))));
  EXPECT_EQ(diff(after, before).exit_code, 0);
  EXPECT_EQ(diff(before, fmt::format("%glr-parser\n{}", after)).exit_code, 0);
}

TEST_F(RequireParser, DiffDoesNotLoseWhatTheOldParserRejectedToo) {
  const std::string more = fmt::format("{}s : 'k';", kLosesInput);
  EXPECT_EQ(diff(kLosesInput, more, {"--require", "superset"}).exit_code, 0);
  EXPECT_EQ(diff(kLosesInput, more, {"--require", "superset,parser"}).exit_code, 1);
}

TEST_F(RequireParser, DiffFoldsTheExamplesOfOneChange) {
  const std::string_view before = "S -> def id | go";
  const std::string_view after = "S -> def Name | go now\nName -> id | if | do | of";
  const Outcome outcome = diff(before, after);
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("the same goes for 2 more examples"), HasSubstr("gained for 2 causes")));
  EXPECT_EQ(diff(before, after, {"--ignore", "sentence-gained,sentence-lost"}).exit_code, 0);
}

TEST_F(RequireParser, DiffAndParseSumUpTheScannersWarnings) {
  const std::string grammar = "%token A B\n%%\ns : A | B;";
  const std::string scanner = folder.write("s.l", "%%\na { if (x) return A; }\nb { if (x) return B; }\n");
  const std::string line =
      "warning[flex-approximated]: 2 scanner rules are not read exactly, which affects `A` and `B`; "
      "`gramprobe check` has the "
      "details\n\n";
  EXPECT_EQ(diff(grammar, grammar, {"--lexer", scanner}).err, line);
  EXPECT_EQ(run_on(grammar, {"parse", "--lexer", scanner, "--text", "a"}).err, line);
}

TEST_F(RequireParser, SaysThatParenthesesStopAntlrsRewrite) {
  const auto advice_on = [](std::string_view rule) {
    return check(fmt::format("grammar G;\n{}", rule), {}).out;
  };
  EXPECT_THAT(advice_on("e : e ('*' e) | 'n' ;"),
              HasSubstr("remove the parentheses around the last operand of `e '*' e`"));
  EXPECT_THAT(advice_on("e : t '*' e | t ; t : e '+' e | 'n' ;"), Not(HasSubstr("parentheses")));
}

}  // namespace
}  // namespace gramprobe::testing
