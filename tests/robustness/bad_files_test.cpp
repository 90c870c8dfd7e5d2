// Files that cannot be read or written end every command cleanly.

#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

constexpr const char* kGrammar = "corpus/textbook/expression.bnf";

/// Each command, to be followed by a grammar.
std::vector<std::vector<std::string>> commands() {
  return {{"check"},
          {"explain"},
          {"sets"},
          {"table"},
          {"parse", "--tokens", "id"},
          {"crosscheck"},
          {"ambiguity"},
          {"generate"},
          {"fix"},
          {"graph"},
          {"diff", kGrammar},
          {"convert", "--to", "w3c"}};
}

/// Runs `script`, in which "$@" is the program with its arguments.
Outcome in_shell(const std::string& script, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"bash", "-c", script, "bash", program_path()});
  return run_command(arguments);
}

TEST(BadFiles, AMissingEmptyOrBinaryFileOrAFolderIsNamed) {
  const ScratchFolder folder;
  for (const std::string& path :
       {folder.path("missing.bnf"), folder.path(), folder.write("empty.bnf", ""),
        folder.write("binary.bnf", std::string("\177ELF\2\1\1\0\0\0\0\0\3\0>\0", 16))}) {
    for (std::vector<std::string> command : commands()) {
      command.push_back(path);
      const Outcome outcome = run_gramprobe(command);
      EXPECT_EQ(outcome.exit_code, 2) << command.front() << ' ' << path;
      EXPECT_THAT(outcome.err, HasSubstr(path));
      EXPECT_EQ(outcome.out, "");
    }
  }
}

TEST(BadFiles, AFullDiskIsAnError) {
  for (std::vector<std::string> command : commands()) {
    command.insert(command.end(), {kGrammar, "--effort", "0.01"});
    const Outcome outcome = in_shell(R"("$@" >/dev/full)", command);
    EXPECT_EQ(outcome.exit_code, 2) << command.front();
    EXPECT_THAT(outcome.err, HasSubstr("No space left"));
  }
}

TEST(BadFiles, AFailedWriteLeavesTheOldFileAndNoDraft) {
  const ScratchFolder folder;
  const std::string old = R"({"gramprobe_baseline": 1, "findings": []})";
  const std::string baseline = folder.write("baseline.json", old);
  const Outcome outcome = in_shell(R"(set -o pipefail; (ulimit -f 0; "$@") 2>&1 | cat)",
                                   {"check", "corpus/dangling-else.bnf", "--write-baseline", baseline});
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.out, HasSubstr("cannot write"));
  EXPECT_EQ(run_command({"cat", baseline}).out, old);
  EXPECT_EQ(run_command({"ls", folder.path()}).out, "baseline.json\n");
}

TEST(BadFiles, AClosedPipeEndsAListingQuietly) {
  const Outcome outcome =
      in_shell(R"(set -o pipefail; "$@" | head -c 1)", {"generate", kGrammar, "--count", "1000000000"});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(outcome.err, "");
}

TEST(BadFiles, AClosedPipeDoesNotChangeAVerdict) {
  const Outcome outcome = in_shell(R"(exec > >(:); wait $!; "$@")", {"check", "corpus/dangling-else.bnf"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_EQ(outcome.err, "");
}

TEST(BadUsage, IsExitCodeTwoWithTheCause) {
  EXPECT_THAT(run_gramprobe({"chek", kGrammar}).err, HasSubstr("did you mean `check`?"));
  for (const auto& option : std::vector<std::vector<std::string>>{{"--seed", "-1"},
                                                                  {"--jobs", "0"},
                                                                  {"--timeout", "nan"},
                                                                  {"--format", "yaml"},
                                                                  {"--nonsense", "1"}}) {
    const Outcome outcome = run_gramprobe({"sets", kGrammar, option[0], option[1]});
    EXPECT_EQ(outcome.exit_code, 2);
    EXPECT_THAT(outcome.err, HasSubstr(option[0]));
  }
}

}  // namespace
}  // namespace gramprobe::testing
