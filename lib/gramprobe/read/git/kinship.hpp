/// How likely it is that one file was made from another by moving and editing it.
#pragma once

#include <filesystem>
#include <string>

namespace gramprobe::git {

struct StoredFile {
  std::filesystem::path path{};
  std::string bytes{};
};

/// 0 if it was not; of several candidates, the one with most is it. Time: O(n log n) in their words.
[[nodiscard]] double kinship(const StoredFile& old, const StoredFile& current);

}  // namespace gramprobe::git
