#include <filesystem>

#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

class DiffCommand : public ::testing::Test {
 protected:
  Outcome run_here(const std::vector<std::string>& command, const std::string& subfolder = "") const {
    std::vector<std::string> words{"env", "-C", folder_.path(subfolder),
                                   "GIT_CONFIG_GLOBAL=" + folder_.path("no-config")};
    words.insert(words.end(), command.begin(), command.end());
    return run_command(words);
  }

  Outcome diff(std::vector<std::string> arguments, const std::string& subfolder = "") const {
    arguments.insert(arguments.begin(), {program_path(), "diff"});
    return run_here(arguments, subfolder);
  }

  void commit() const {
    ASSERT_EQ(run_here({"git", "init", "-q"}).exit_code, 0);
    ASSERT_EQ(run_here({"git", "add", "."}).exit_code, 0);
    ASSERT_EQ(
        run_here({"git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "one"})
            .exit_code,
        0);
  }

  ScratchFolder folder_;
};

TEST_F(DiffCommand, ShowsWhatWasLostAndGained) {
  folder_.write("old.bnf", "%token id /[a-z]+/\nS -> id '=' E\nE -> id | '(' E ')'\n");
  folder_.write("new.bnf", "%token id /[a-z]+/\nS -> id '=' E\nE -> id | '(' E ')' | 'await' E\n");
  // Some seeds also meet `await await`, and show it as a gain through the scanner.
  const Outcome text = diff({"old.bnf", "new.bnf", "--seed", "2"});
  EXPECT_EQ(text.exit_code, 1);
  expect_golden("diff-keyword", text.out);
  EXPECT_THAT(diff({"old.bnf", "new.bnf", "--format", "json"}).out,
              HasSubstr(R"("tokens":["id","'='","'await'","id"])"));
}

TEST_F(DiffCommand, UnknownFailsOnlyUnderProve) {
  folder_.write("old.bnf", "S -> a S b S | b S a S | ε");
  folder_.write("new.bnf", "P -> a B | b A | ε\nA -> a P | b A A\nB -> b P | a B B");
  EXPECT_EQ(diff({"old.bnf", "new.bnf", "--effort", "0.02"}).exit_code, 0);
  EXPECT_EQ(diff({"old.bnf", "new.bnf", "--effort", "0.02", "--prove"}).exit_code, 3);
  EXPECT_EQ(diff({"old.bnf", "old.bnf", "--prove"}).exit_code, 0);
  EXPECT_EQ(diff({"old.bnf", "old.bnf", "--require", "subset"}).exit_code, 2);
}

TEST_F(DiffCommand, ImportsComeFromTheSameRevision) {
  std::filesystem::create_directory(folder_.path("sub"));
  folder_.write("sub/P.g4", "parser grammar P; options { tokenVocab=L; } s: N EOF;");
  folder_.write("sub/L.g4", "lexer grammar L; N: [0-9];");
  commit();
  ASSERT_EQ(run_here({"git", "branch", "topic/one"}).exit_code, 0);
  folder_.write("sub/L.g4", "lexer grammar L; N: [0-8];");
  EXPECT_THAT(diff({"HEAD:sub/P.g4", "sub/P.g4"}).out, HasSubstr("`9` is no longer accepted"));
  EXPECT_THAT(diff({"topic/one:P.g4", "P.g4"}, "sub").out, HasSubstr("`9` is no longer accepted"));
  EXPECT_EQ(diff({"HEAD:./P.g4", "HEAD:sub/P.g4", "--prove"}, "sub").exit_code, 0);
}

TEST_F(DiffCommand, TheLexerComesFromTheSameRevision) {
  folder_.write("g.bnf", "S -> n");
  folder_.write("g.tokens", "%token n /[0-9]/");
  commit();
  folder_.write("g.tokens", "%token n /[0-8]/");
  EXPECT_THAT(diff({"HEAD:g.bnf", "g.bnf", "--lexer", "g.tokens"}).out,
              HasSubstr("`9` is no longer accepted"));
}

TEST_F(DiffCommand, BadRevisionsAreRefused) {
  folder_.write("g.bnf", "S -> n");
  commit();
  EXPECT_THAT(diff({"nowhere:g.bnf", "g.bnf"}).err, HasSubstr("has no revision `nowhere`"));
  EXPECT_THAT(diff({"HEAD:h.bnf", "g.bnf"}).err, HasSubstr("has no file `h.bnf`"));
  const Outcome option = diff({"--", "--all:g.bnf", "g.bnf"});
  EXPECT_EQ(option.exit_code, 2);
  EXPECT_THAT(option.err, HasSubstr("`--all` is not a git revision"));
}

TEST_F(DiffCommand, DiffSaysWhichChangedRulesItDidNotCompare) {
  EXPECT_THAT(run_on("S -> a\nT -> b | c", {"diff", folder_.write("new.bnf", "S -> a\nT -> b")}).out,
              HasSubstr("changes to `T` were not compared"));
}

}  // namespace
}  // namespace gramprobe::testing
