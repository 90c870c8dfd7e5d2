// `check --against`: wherever git can give the old file it is compared, and no failure of git passes.

#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

class Against : public ::testing::Test {
 protected:
  /// The script can write the grammar `before` and `after` it loses `c`, and `check` it.
  Outcome run(const std::string& script) {
    return run_script(folder, R"sh(
before() { mkdir -p "$(dirname "$1")"; echo 'S -> a | b | c' >"$1"; }
after() { mkdir -p "$(dirname "$1")"; echo 'S -> a | b' >"$1"; }
check() { gramprobe check --effort 0.05 --against HEAD "$@"; }
mkdir -p repo; cd repo
)sh" + script);
  }

  void expect_loss(const std::string& script) {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_THAT(outcome.out + outcome.err, HasSubstr("`c` is no longer accepted"));
  }

  void expect_refusal(const std::string& script, const std::string& reason) {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.exit_code, 2) << outcome.out;
    EXPECT_THAT(outcome.err, HasSubstr(reason));
  }

  void expect_no_comparison(const std::string& script) {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr("not compared"));
  }

  ScratchFolder folder;
};

TEST_F(Against, ComparesInTheHookOfALinkedWorktree) {
  expect_loss(R"(before src/g.bnf; commit; git worktree add -q ../linked
printf '#!/bin/sh\ngramprobe check src/g.bnf --against HEAD\n' >.git/hooks/pre-commit; chmod +x .git/hooks/pre-commit
cd ../linked; after src/g.bnf; git commit -qam lose)");
}

TEST_F(Against, ComparesInAHookThatGoesIntoASubfolder) {
  expect_loss("before src/g.bnf; commit; after src/g.bnf; export GIT_DIR=$PWD/.git; cd src; check g.bnf");
}

TEST_F(Against, ComparesInAWorkTreeThatOnlyTheEnvironmentNames) {
  expect_loss(R"(before src/g.bnf; commit; mv .git ../store; after src/g.bnf
GIT_DIR=../store GIT_WORK_TREE=. check src/g.bnf)");
}

TEST_F(Against, FollowsALinkAsItPointedThen) {
  expect_loss("before v1.bnf; after v2.bnf; ln -s v1.bnf g.bnf; commit; ln -sf v2.bnf g.bnf; check g.bnf");
}

TEST_F(Against, FollowsALinkedFolderAsItPointedThen) {
  expect_loss(
      "before v1/g.bnf; after v2/g.bnf; mkdir at; ln -s ../v1 at/now; commit; ln -sfn ../v2 at/now; check "
      "at/now/g.bnf");
}

TEST_F(Against, TakesAnUntrackedLinkForItsFile) {
  expect_loss("before src/g.bnf; commit; after src/g.bnf; ln -s src/g.bnf link.bnf; check link.bnf");
}

TEST_F(Against, TakesTheSuperprojectsRevisionForASubmodule) {
  expect_loss(R"((mkdir ../part; cd ../part; before g.bnf; commit)
git init -q; git submodule add -q ../part sub; commit
(cd sub; after g.bnf; commit); check sub/g.bnf)");
}

TEST_F(Against, TakesANestedRepositorysOwnRevision) {
  expect_loss(
      "touch x; commit; mkdir inner; (cd inner; before g.bnf; commit; after g.bnf); check inner/g.bnf");
}

TEST_F(Against, FindsARenamedGrammar) {
  expect_loss("before g.bnf; commit; git mv g.bnf language.bnf; after language.bnf; check language.bnf");
}

TEST_F(Against, FindsAMovedGrammarThatIsNotStaged) {
  expect_loss("before g.bnf; commit; rm g.bnf; after spec/syntax.txt; check spec/syntax.txt");
}

TEST_F(Against, TellsMovedGrammarsApartByTheirFolders) {
  expect_loss(
      "before x/g.bnf; after y/g.bnf; commit; mkdir p; git mv x y p; after p/x/g.bnf; check p/x/g.bnf");
}

TEST_F(Against, FindsALinkThatWasMovedAndPointedElsewhere) {
  expect_loss(
      "before a.bnf; after b.bnf; ln -s a.bnf g.bnf; commit; rm g.bnf; mkdir s; ln -s ../b.bnf s/g.bnf; "
      "check s/g.bnf");
}

TEST_F(Against, FindsAGrammarInASubmoduleThatWasMovedOrRemoved) {
  const std::string start = R"(rm -rf ../part ./* .git*; (mkdir ../part; cd ../part; before g.bnf; commit)
git init -q; git submodule add -q ../part sub; commit; )";
  expect_loss(start + "git mv sub moved; after moved/g.bnf; check moved/g.bnf");
  expect_loss(start + "git rm -q sub; after src/g.bnf; check src/g.bnf");
}

TEST_F(Against, FindsAMovedLexer) {
  expect_loss(R"(echo 'S -> n' >g.bnf; echo '%token n /[abc]/' >g.tok; commit
mkdir src; mv g.* src; echo '%token n /[ab]/' >src/g.tok; check src/g.bnf --lexer src/g.tok)");
}

TEST_F(Against, FollowsARenamedStartRule) {
  expect_loss("before g.bnf; commit; echo 'Top -> a | b' >g.bnf; check g.bnf --start Top");
}

TEST_F(Against, UsesALexerThatGitDoesNotHaveAndSaysSo) {
  const Outcome outcome =
      run("before g.bnf; commit; after g.bnf; echo '%token a /a+/' >made.tok; check g.bnf --lexer made.tok");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("`made.tok`, which git does not have at HEAD, has not changed"));
}

TEST_F(Against, RefusesAPartialCloneThatCannotGetTheBlob) {
  expect_refusal(R"(before g.bnf; commit; after g.bnf; commit; git config uploadpack.allowFilter true
git clone -q --filter=blob:none "file://$PWD" ../partial; cd ../partial; rm -rf ../repo
gramprobe check g.bnf --against HEAD~)",
                 "does not appear to be a git repository");
}

TEST_F(Against, RefusesAnLfsPointer) {
  expect_refusal(R"(printf 'version https://git-lfs.github.com/spec/v1\noid sha256:%064d\nsize 15\n' 0 >g.bnf
commit; after g.bnf; check g.bnf)",
                 "Git LFS");
}

TEST_F(Against, ComparesWhatACheckoutWouldWrite) {
  expect_loss(R"(git init -q; git config filter.pack.clean gzip; git config filter.pack.smudge gunzip
echo 'g.bnf filter=pack' >.gitattributes; before g.bnf; commit; after g.bnf; check g.bnf)");
}

TEST_F(Against, RefusesAnEmptyRevision) {
  expect_refusal("before g.bnf; commit; after g.bnf; git add g.bnf; gramprobe check g.bnf --against ''",
                 "revision is empty");
}

TEST_F(Against, RefusesAGrammarThatGitIgnores) {
  expect_refusal("echo made >.gitignore; commit; after made/g.bnf; check made/g.bnf", "git ignores");
}

TEST_F(Against, RefusesALinkThatLeftTheRepository) {
  expect_refusal("before ../g.bnf; ln -s ../g.bnf g.bnf; commit; after ../g.bnf; check g.bnf",
                 "outside the repository");
}

TEST_F(Against, PassesANewGrammarBesideADeletedOne) {
  expect_no_comparison(
      "echo 'List -> x List | y' >g.bnf; commit; rm g.bnf; after new/g.bnf; check new/g.bnf");
}

TEST_F(Against, PassesTheRepairOfABrokenGrammar) {
  expect_no_comparison(R"(printf '%%%%\ns: (;' >g.y; commit; printf "%%%%\ns: 'a';" >g.y; check g.y)");
}

TEST_F(Against, PassesTheRepairOfABrokenImport) {
  expect_no_comparison(R"(echo "grammar C; t: 'a';" >C.g4; echo 'grammar G; import Typo; s: t;' >G.g4; commit
sed -i s/Typo/C/ G.g4; check G.g4)");
}

TEST_F(Against, AChangeCannotMoveTheGuessedStartOntoTheOldLanguage) {
  expect_loss(R"(rest='A -> a | B\nB -> b | C\nC -> c\n'
printf "S -> A\n$rest" >g.bnf; commit; printf "S -> a | b\n$rest" >g.bnf; check g.bnf)");
}

}  // namespace
}  // namespace gramprobe::testing
