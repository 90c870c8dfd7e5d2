/// Grammars as they were at a git revision, with their imports and lexers from that same revision.
///
/// `git` is run directly, with no shell, once to resolve the revision and once for each file.
#pragma once

#include <optional>
#include <string>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// The revision exists and has the file, but the grammar there cannot be loaded.
class UnreadableRevision : public InputError {
 public:
  using InputError::InputError;
};

/// The file at `path` on disk, as it was at `revision` of the repository that holds it. Nothing if it did not
/// exist then. Throws `InputError` if there is no such repository or revision.
[[nodiscard]] std::optional<Language> load_revision(const std::string& revision, const std::string& path,
                                                    LoadOptions options = {});

/// A file if one has that name, or else `REV:path` as git reads it: from the top of the repository, or with
/// `./` from the current folder. Throws `InputError`.
[[nodiscard]] Language load_file_or_revision(const std::string& name, LoadOptions options = {});

}  // namespace gramprobe
