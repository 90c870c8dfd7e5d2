#include "support/run_program.hpp"

#include <cstdlib>
#include <stdexcept>

#include <fcntl.h>
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

constexpr std::size_t kLargestOutput = std::size_t{1} << 30U;

}  // namespace

Outcome run_command(const std::vector<std::string>& command, const std::string& input) {
  const ScratchFolder folder;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, folder.write("in", input).c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, folder.write("out", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, folder.write("err", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addchdir_np(&actions, project_path("").c_str());

  std::vector<std::string> words = command;
  std::vector<char*> argv;
  for (std::string& word : words) {
    argv.push_back(word.data());
  }
  argv.push_back(nullptr);
  pid_t child = 0;
  const int error = posix_spawnp(&child, argv.front(), &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (error != 0 || waitpid(child, &status, 0) != child) {
    throw std::runtime_error(fmt::format("cannot run {}", command.front()));
  }
  return {.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = read_file(folder.path("out"), kLargestOutput),
          .err = read_file(folder.path("err"), kLargestOutput)};
}

Outcome run_gramprobe(std::vector<std::string> arguments, const std::string& input) {
  arguments.insert(arguments.begin(), program_path());
  return run_command(arguments, input);
}

Outcome run_on(std::string_view grammar, std::vector<std::string> arguments) {
  const ScratchFolder folder;
  arguments.insert(arguments.begin() + 1, folder.write("grammar", grammar));
  return run_gramprobe(std::move(arguments));
}

Outcome run_script(const ScratchFolder& folder, std::string_view script) {
  constexpr std::string_view kPrelude = R"sh(set -e
unset $(git rev-parse --local-env-vars)
export PATH="$(dirname "$1"):$PATH" GIT_CONFIG_GLOBAL="$2/.gitconfig" GIT_CONFIG_NOSYSTEM=1
export GIT_CEILING_DIRECTORIES="$(dirname "$2")"
cd "$2"
git config --global user.name test
git config --global user.email test@localhost
git config --global protocol.file.allow always
commit() { [[ -e .git ]] || git init -q; git add -A; git commit -qm change; }
)sh";
  return run_command(
      {"bash", "-c", fmt::format("{}{}", kPrelude, script), "bash", program_path(), folder.path()});
}

void expect_golden(const std::string& name, const std::string& actual) {
  const std::string path = project_path(fmt::format("tests/cli/golden/{}.txt", name));
  if (std::getenv("GRAMPROBE_UPDATE_GOLDEN") != nullptr) {
    write_file(path, actual);
  }
  EXPECT_EQ(read_file(path, kLargestOutput), actual)
      << "if the change is meant, set GRAMPROBE_UPDATE_GOLDEN=1";
}

}  // namespace gramprobe::testing
