/// The files of one revision, by the paths that they would have on disk.
///
/// A path is followed as it stood then, name by name: through that revision's links, and into the commit at
/// which it had each submodule. "No such file" is only ever read off a listing that git gave. Any failure of
/// git is a `Failure`, so it cannot pass for a new file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/read/git/repository.hpp"

namespace gramprobe::git {

class Snapshot {
 public:
  /// Of the repository that holds `file`. An empty revision is the index, as for git.
  Snapshot(std::string revision, const std::filesystem::path& file);

  [[nodiscard]] const std::filesystem::path& top() const { return root_.repository.top(); }

  /// The bytes that a checkout would write.
  [[nodiscard]] std::optional<std::string> read(const std::filesystem::path& file) const;

  /// For a file on disk that the revision lacks: of the files that have gone since, the one that it was made
  /// from. git's own detection misses a file that is not staged, and a short one that was also edited.
  [[nodiscard]] std::optional<std::filesystem::path> predecessor_of(const std::filesystem::path& file) const;

  [[nodiscard]] bool ignores(const std::filesystem::path& file) const;

 private:
  struct Tree {
    Repository repository;
    std::string name;  ///< As git takes it; empty for the index.
  };

  /// Where following a path ended.
  struct Place {
    Tree tree;
    std::filesystem::path path{};  ///< From the top of that tree.
    std::string blob{};            ///< Empty if there is no such file.
  };

  [[nodiscard]] static Tree root_of(const std::string& revision, const std::filesystem::path& file);
  [[nodiscard]] Place follow(const std::filesystem::path& file) const;

  /// The files that have gone since, from the repository in which `file` would be.
  [[nodiscard]] std::vector<std::filesystem::path> gone_beside(const std::filesystem::path& file) const;
  [[nodiscard]] std::string checked_out(const Place& place) const;

  std::string revision_;
  Tree root_;
};

}  // namespace gramprobe::git
