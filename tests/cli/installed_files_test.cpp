// What comes with the program: the GitHub action, the completions, and its share of ICU's data.

#include <gmock/gmock.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

/// As a runner has a pull request: its merge into a base that has moved on since, and no other commit.
Outcome run_action(const std::string& new_rule, const std::string& more = {}) {
  return run_script(ScratchFolder(),
                    "action=" + project_path("scripts/action") + "; rule='" + new_rule + R"sh('
export RUNNER_TEMP=$PWD/temp GITHUB_STEP_SUMMARY=$PWD/summary GITHUB_BASE_REF=base GITHUB_REF=refs/pull/1/merge
export INPUT_CHANGES=superset INPUT_ARGS='--effort 0.02' INPUT_AGAINST=
touch summary; mkdir -p temp/gramprobe origin; ln -s "$1" temp/gramprobe; cd origin; git init -qb base
printf '[[grammar]]\npath = "g.bnf"\n' >gramprobe.toml; echo 'S -> a | b' >g.bnf; commit
git checkout -qb change; echo "$rule" >g.bnf; commit
git checkout -qb merge base; git merge -q --no-ff --no-edit change
git checkout -q base; echo 'S -> a | b | later' >g.bnf; commit
cd ..; git clone -q --depth 1 -b merge "file://$PWD/origin" checkout; cd checkout
export GITHUB_SHA=$(git rev-parse HEAD)
)sh" + more + R"sh(
trap 'cat ../summary >&2' EXIT
"$action" check)sh");
}

TEST(Action, FailsAPullRequestThatLosesASentence) {
  const Outcome outcome = run_action("S -> a");
  EXPECT_EQ(outcome.exit_code, 1) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("::error file=g.bnf"));
  EXPECT_THAT(outcome.err, HasSubstr("sentence-lost"));
}

TEST(Action, PassesOneThatAddsSomeWhateverTheBaseHasGainedSince) {
  const Outcome outcome = run_action("S -> a | b | c");
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("sentence-gained"));
  EXPECT_EQ(run_action("S -> a | b | c", "INPUT_AGAINST=origin/base").exit_code, 1);
}

TEST(Action, ComparesNothingOnAPushAndFailsWithoutItsBase) {
  EXPECT_EQ(run_action("S -> a", "GITHUB_BASE_REF= GITHUB_REF=refs/heads/base").exit_code, 0);
  EXPECT_EQ(run_action("S -> a | b | c", "git remote remove origin").exit_code, 2);
}

TEST(Action, ItsCacheKeyFollowsTheSourcesAlone) {
  const Outcome outcome = run_script(ScratchFolder(), "mkdir -p a/{scripts,cli,cmake,include,lib}; cp " +
                                                          project_path("scripts/action") + R"sh( a/scripts
touch a/CMakeLists.txt a/lib/x.cpp; cp -r a b
export RUNNER_TEMP=$PWD GITHUB_OUTPUT=$PWD/keys
a/scripts/action key; touch b/README.md; b/scripts/action key; echo >b/lib/x.cpp; b/scripts/action key
uniq -c keys | awk '{ print $1 }')sh");
  EXPECT_EQ(outcome.out, "2\n1\n") << outcome.err;
}

std::string completed_by_bash(const std::string& words) {
  return run_script(
             ScratchFolder(),
             "source " + project_path("completions/gramprobe.bash") + "; COMP_WORDS=(gramprobe " + words +
                 R"sh(); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _gramprobe || true; echo -n "${COMPREPLY[*]}")sh")
      .out;
}

TEST(Completion, BashOffersCommandsOptionsAndChoices) {
  EXPECT_EQ(completed_by_bash("c"), "check crosscheck convert");
  EXPECT_EQ(completed_by_bash("fix g.y --ke"), "--keep-unreachable");
  EXPECT_EQ(completed_by_bash("check --format j"), "json junit");
  EXPECT_EQ(completed_by_bash("check --color = a"), "auto always");
  EXPECT_EQ(completed_by_bash("check --lexer ''"), "");
  EXPECT_EQ(completed_by_bash("fuzz g.y -- parser --co"), "");
}

TEST(Completion, ZshIsToldOfEachOptionWithItsValues) {
  const Outcome outcome = run_script(ScratchFolder(), R"sh(zsh -fc '_arguments() { print -rl -- $@ }
run() { source $1 }; words=(gramprobe check --); CURRENT=3; run $0' )sh" +
                                                          project_path("completions/_gramprobe"));
  EXPECT_THAT(outcome.out, HasSubstr("*--strict[Treat warnings as errors]\n")) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("]:FILE:_files\n"));
  EXPECT_THAT(outcome.out, HasSubstr(":(auto always never)\n"));
}

// One property from each file of data that cmake/UnicodeData.cmake keeps.
TEST(UnicodeData, TheProgramKnowsThePropertiesThatAreNotInIcusCode) {
  for (const auto& [property, text] :
       {std::pair("Emoji", "😀"), std::pair("NFKC_QC=N", "ﬁ"), std::pair("CWKCF", "A"),
        std::pair("InSC=Bindu", "ं"), std::pair("Name=SNOWMAN", "☃")}) {
    const std::string grammar = std::string("grammar U; s : A ; A : [\\p{") + property + "}] ;";
    EXPECT_EQ(run_on(grammar, {"parse", "--text", text}).exit_code, 0) << property;
    EXPECT_EQ(run_on(grammar, {"parse", "--text", "x"}).exit_code, 1) << property;
  }
}

}  // namespace
}  // namespace gramprobe::testing
