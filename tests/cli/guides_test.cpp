// Follows the guides and the README as a reader would, and compares what is printed with what they show.

#include <filesystem>
#include <sstream>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

/// A command of a `console` block with its output, or a `diff` block, which has no command.
struct Exchange {
  std::string command;
  std::string text{};
};

std::vector<Exchange> exchanges_in(const std::string& page) {
  std::vector<Exchange> exchanges;
  std::istringstream lines(page);
  std::string fence;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      fence = line;
      exchanges.resize(exchanges.size() + (fence == "```diff" ? 1 : 0));
    } else if (fence == "```console" && line.starts_with("$ ")) {
      exchanges.push_back({line.substr(2)});
    } else if (fence == "```console" || fence == "```diff") {
      exchanges.back().text += line + '\n';
    }
  }
  return exchanges;
}

/// `…` stands for any text. On a line of its own, it may also stand for no line.
bool matches(std::string_view shown, std::string_view actual) {
  constexpr std::string_view kGap = "…";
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
    const bool is_line = (gap == 0 || shown[gap - 1] == '\n') && shown[gap + kGap.size()] == '\n';
    shown.remove_prefix(gap + kGap.size() + (is_line ? 1 : 0));
  }
  return actual.ends_with(shown);
}

void follow_page(const std::string& page, const ScratchFolder& folder = {}) {
  const std::vector<Exchange> exchanges = exchanges_in(read_file(project_path(page), 1U << 20U));
  ASSERT_FALSE(exchanges.empty());
  int status = 0;
  for (const auto& [command, text] : exchanges) {
    if (command.empty()) {
      const Outcome edit = run_script(folder, fmt::format("git apply <<'END'\n{}END", text));
      ASSERT_EQ(edit.exit_code, 0) << text << edit.err;
      continue;
    }
    // The first `cat` of a file is how the page gives it to the reader.
    if (command.starts_with("cat ") && !std::filesystem::exists(folder.path(command.substr(4)))) {
      folder.write(command.substr(4), text);
    }
    const Outcome outcome =
        run_script(folder, fmt::format("set +e; exec 2>&1; (exit {}); {}", status, command));
    status = outcome.exit_code;
    EXPECT_TRUE(matches(text, outcome.out)) << command << " printed\n" << outcome.out;
  }
}

TEST(Guides, AGapHidesTextButNeitherOrderNorEnds) {
  EXPECT_TRUE(matches("a\n…\nb … d\n", "a\nb c d\n"));
  EXPECT_FALSE(matches("…\nb\n…\na\n", "a\nb\n"));
  EXPECT_FALSE(matches("b\n…\n", "a\nb\n"));
  EXPECT_FALSE(matches("…\na\n", "a\nb\n"));
}

TEST(Guides, GatingAChange) {
  follow_page("docs/guide-ci.md");
}

TEST(Guides, FuzzingAParser) {
  if (!run_command({"python3", "--version"}).out.starts_with("Python 3.11.")) {
    GTEST_SKIP() << "the page shows the bugs of Python 3.11";
  }
  follow_page("docs/guide-fuzz.md");
}

TEST(Guides, ReachingLl1) {
  follow_page("docs/guide-ll1.md");
}

TEST(Guides, TheReadme) {
  const ScratchFolder folder;
  std::filesystem::create_directory_symlink(project_path("corpus"), folder.path("corpus"));
  follow_page("README.md", folder);
}

}  // namespace
}  // namespace gramprobe::testing
