#include <filesystem>
#include <sstream>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

struct Exchange {
  std::string command;
  std::string output{};
};

std::vector<Exchange> exchanges_in(const std::string& page) {
  std::vector<Exchange> exchanges;
  std::istringstream lines(page);
  bool is_console = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      is_console = line == "```console";
    } else if (is_console && line.starts_with("$ ")) {
      exchanges.push_back({line.substr(2)});
    } else if (is_console) {
      exchanges.back().output += line + '\n';
    }
  }
  return exchanges;
}

/// A line of just `…` stands for any text.
bool matches(std::string_view shown, std::string_view actual) {
  constexpr std::string_view kGap = "…\n";
  std::size_t gap = shown.find(kGap);
  if (gap == std::string_view::npos || !actual.starts_with(shown.substr(0, gap))) {
    return shown == actual;
  }
  for (; gap != std::string_view::npos; gap = shown.find(kGap)) {
    const std::size_t found = actual.find(shown.substr(0, gap));
    if (found == std::string_view::npos) {
      return false;
    }
    actual.remove_prefix(found + gap);
    shown.remove_prefix(gap + kGap.size());
  }
  return actual.ends_with(shown);
}

TEST(Tutorial, EachCommandPrintsWhatThePageShows) {
  const ScratchFolder folder;
  const std::vector<Exchange> exchanges =
      exchanges_in(read_file(project_path("docs/tutorial.md"), 1U << 20U));
  ASSERT_GT(exchanges.size(), 10U);
  int status = 0;
  for (const auto& [command, output] : exchanges) {
    // The first `cat` of a file is how the page gives it to the reader.
    if (command.starts_with("cat ") && !std::filesystem::exists(folder.path(command.substr(4)))) {
      folder.write(command.substr(4), output);
    }
    const std::string script =
        fmt::format(R"(exec 2>&1; program=$1; gramprobe() {{ "$program" "$@"; }}; cd "$2"; (exit {}); {})",
                    status, command);
    const Outcome outcome = run_command({"/bin/sh", "-c", script, "sh", program_path(), folder.path()});
    status = outcome.exit_code;
    EXPECT_TRUE(matches(output, outcome.out)) << command << " printed\n" << outcome.out;
  }
}

}  // namespace
}  // namespace gramprobe::testing
