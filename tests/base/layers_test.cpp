#include <array>
#include <filesystem>
#include <set>
#include <string>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

constexpr std::array kLayers{"base",       "grammar",   "automata",     "lower",     "analysis",
                             "lex",        "read",      "write",        "parse",     "generate",
                             "reduce",     "transform", "findings",     "lint",      "conflicts",
                             "crosscheck", "ambiguity", "lr_conflicts", "decisions", "diff",
                             "fix",        "check",     "fuzz",         "report",    "api"};

TEST(Layers, AFolderIncludesNoneThatComesAfterIt) {
  std::string allowed = "gramprobe\\.hpp";
  for (const char* folder : kLayers) {
    allowed += fmt::format("|{}/", folder);
    const Outcome found = run_command({"grep", "-rP", fmt::format("include \"gramprobe/(?!{})", allowed),
                                       fmt::format("lib/gramprobe/{}", folder)});
    EXPECT_EQ(found.exit_code, 1) << found.out << found.err;
  }
}

TEST(Layers, EveryFolderHasItsPlace) {
  std::set<std::string> folders;
  for (const auto& entry : std::filesystem::directory_iterator(project_path("lib/gramprobe"))) {
    folders.insert(entry.path().filename());
  }
  EXPECT_EQ(folders, std::set<std::string>(kLayers.begin(), kLayers.end()));
}

}  // namespace
}  // namespace gramprobe::testing
