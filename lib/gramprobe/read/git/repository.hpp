/// Running git in one repository, with no shell.
///
/// git exports `GIT_DIR` and its like to hooks. They describe the repository of the current folder only, and
/// without `GIT_WORK_TREE` they make whichever folder git is run in the top of the work tree. So they are
/// pinned down for that repository, and kept from every other.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::git {

/// git could not give what was asked for, as against giving a file that is no good.
class Failure : public InputError {
 public:
  explicit Failure(std::string message, std::string help = {})
      : InputError(Code::Io, {}, std::move(message), std::move(help)) {}
};

struct Answer {
  bool has_succeeded = false;
  std::string out{};  ///< Cut off once it is longer than a grammar may be.
  std::string message{};

  [[nodiscard]] std::string line() const { return out.substr(0, out.size() - (out.ends_with('\n') ? 1 : 0)); }
};

class Repository {
 public:
  /// The repository whose revisions the user means for a file in `folder`. For a submodule that is its
  /// superproject, unless the current folder is inside the submodule. If there is none, `why_not` gets git's
  /// message.
  [[nodiscard]] static std::optional<Repository> holding(const std::filesystem::path& folder,
                                                         std::string& why_not);

  /// The one at `path` under this one. If it is no longer checked out there, git still keeps its objects.
  [[nodiscard]] Repository submodule(const std::filesystem::path& path) const;

  [[nodiscard]] const std::filesystem::path& top() const { return top_; }

  /// Throws `Failure` only if git cannot be started.
  [[nodiscard]] Answer ask(std::vector<std::string> words) const;

  /// What git prints. Throws `Failure`, with git's message, if it fails.
  [[nodiscard]] std::string output_of(std::vector<std::string> words, const std::string& purpose) const;

 private:
  using Environment = std::vector<std::string>;

  Repository(std::filesystem::path top, Environment environment);

  [[nodiscard]] static std::optional<Repository> named_by_environment();

  std::filesystem::path top_;
  Environment environment_;
  std::filesystem::path folder_ = top_;  ///< Where git is run.
};

/// `path` from `folder` on, if it lies under it. Both are absolute, and neither is looked at on disk.
[[nodiscard]] std::optional<std::filesystem::path> path_under(const std::filesystem::path& folder,
                                                              const std::filesystem::path& path);

}  // namespace gramprobe::git
