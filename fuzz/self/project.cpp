// An input is a gramprobe.toml, and its size picks the command line. The runs are planned, and none is
// started.

#include "cli/project.hpp"

#include <array>
#include <filesystem>
#include <fstream>

#include <unistd.h>

#include "cli/project_file.hpp"
#include "fuzz_support.hpp"
#include "gramprobe/report/diagnostic_text.hpp"

namespace gramprobe::fuzzing {
namespace {

/// A folder with the files that the seeds name.
class ScratchProject {
 public:
  ScratchProject() {
    require(mkdtemp(folder_.data()) != nullptr, "a scratch folder can be made");
    for (const char* const name : {"/a.y", "/a.l", "/b.g4", "/baseline.json"}) {
      std::ofstream(folder_ + name).flush();
    }
  }
  ScratchProject(const ScratchProject&) = delete;
  ScratchProject& operator=(const ScratchProject&) = delete;
  ~ScratchProject() { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::filesystem::path folder() const { return folder_; }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "gramprobe-project-XXXXXX";
};

void plan(std::size_t choice) {
  static const std::array<std::pair<std::string, cli::Given>, 6> kCommandLines{{
      {"check", {}},
      {"check", {{"GRAMMAR", {"a.y", "b.g4"}}, {"--require", {"superset"}}}},
      {"fuzz", {}},
      {"generate", {}},
      {"reduce", {{"GRAMMAR", {"a.y"}}}},
      {"diff", {{"OLD", {"b.g4"}}, {"NEW", {"a.y"}}}},
  }};
  const auto& [name, given] = kCommandLines[choice % kCommandLines.size()];
  try {
    require(!cli::plan_runs(cli::all_commands, {.name = name}, given).runs.empty(), "a plan has a run");
  } catch (const InputError& error) {
    require(has_errors(error.diagnostics()), "a refusal has an error");
    for (const Diagnostic& diagnostic : error.diagnostics()) {
      require(diagnostic_text(diagnostic).find('\x1B') == std::string::npos,
              "a message holds no escape sequence");
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const ScratchProject project;
  // libFuzzer's own paths may be relative. It cannot save a crash under such a one, so give it a full path.
  const std::filesystem::path outside = std::filesystem::current_path();
  std::ofstream(project.folder() / cli::kProjectFileName, std::ios::binary) << text_of(data, size);
  std::filesystem::current_path(project.folder());
  plan(size);
  std::filesystem::current_path(outside);
  return 0;
}

}  // namespace gramprobe::fuzzing
