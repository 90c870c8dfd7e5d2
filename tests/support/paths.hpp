/// Where tests find the project's files.
#pragma once

#include <string>
#include <string_view>

namespace gramprobe::testing {

/// The full path of a file of this project, such as `corpus/json.g4`.
[[nodiscard]] std::string project_path(std::string_view relative);

/// The built `gramprobe`.
[[nodiscard]] std::string program_path();

/// A folder that is removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(std::string_view name = {}) const;

  /// Returns the file's path.
  std::string write(std::string_view name, std::string_view contents) const;

 private:
  std::string path_;
};

}  // namespace gramprobe::testing
