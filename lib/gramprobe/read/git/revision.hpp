/// Grammars as they were at a git revision, with their imports and lexers from that same revision.
///
/// An import or lexer that the revision lacks, such as a generated one, is taken from the disk. That and a
/// detected rename are among the assumptions of the grammar. Any failure of git is an `InputError`.
#pragma once

#include <optional>
#include <string>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// The grammar at a revision, or else why there is rightly nothing to compare with: it is new, or was broken.
struct EarlierVersion {
  std::optional<Language> language{};
  std::string absence{};
};

/// Of `current`, which was loaded from the disk with `options`.
[[nodiscard]] EarlierVersion load_earlier_version(const std::string& revision, const Language& current,
                                                  const LoadOptions& options = {});

/// `REV:path`, split. Nothing if a file has that name, or if it has no colon.
struct RevisionName {
  std::string revision{};
  std::string path{};
};
[[nodiscard]] std::optional<RevisionName> as_revision_name(const std::string& name);

/// A file if one has that name, or else `REV:path` as git reads it: from the top of the repository, or with
/// `./` from the current folder.
[[nodiscard]] Language load_file_or_revision(const std::string& name, const LoadOptions& options = {});

}  // namespace gramprobe
