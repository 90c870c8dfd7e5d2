#include "support/paths.hpp"

#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include <fmt/core.h>

#include "gramprobe/grammar/files.hpp"

namespace gramprobe::testing {

std::string project_path(std::string_view relative) {
  return fmt::format("{}/{}", GRAMPROBE_SOURCE_DIR, relative);
}

std::string program_path() {
  return GRAMPROBE_PROGRAM;
}

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "gramprobe-test-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) {
    throw std::runtime_error("cannot create a scratch folder");
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::path(std::string_view name) const {
  return name.empty() ? path_ : fmt::format("{}/{}", path_, name);
}

std::string ScratchFolder::write(std::string_view name, std::string_view contents) const {
  write_file(path(name), contents);
  return path(name);
}

}  // namespace gramprobe::testing
