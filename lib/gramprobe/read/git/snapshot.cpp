#include "gramprobe/read/git/snapshot.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <sstream>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/read/git/kinship.hpp"

namespace gramprobe::git {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostLinks = 40;  ///< As Linux.

/// Each file that has gone costs a run of git. Of those whose name is no hint, this many are looked at.
constexpr std::size_t kMostUnlikelyPredecessors = 200;

/// A folder with no link in its path, and the rest of a path, which begins with a link or with no folder.
struct Anchored {
  fs::path folder;
  fs::path rest{};
};

/// Resolves a path on disk, up to the first link that is under version control: that one may have pointed
/// elsewhere.
Anchored anchored(const fs::path& file) {
  const fs::path whole = fs::absolute(file);
  Anchored result{.folder = whole.root_path()};
  for (const fs::path& name : whole.relative_path()) {
    std::error_code ignored;
    std::string why_not;
    const fs::path next = result.folder / name;
    if (!result.rest.empty() || !fs::is_directory(next, ignored) ||
        (fs::is_symlink(next, ignored) && Repository::holding(result.folder, why_not))) {
      result.rest /= name;
    } else {
      result.folder = fs::canonical(next);
    }
  }
  return result;
}

struct Entry {
  enum class Kind : std::uint8_t { Folder, File, Link, Submodule };

  Kind kind = Kind::Folder;
  std::string object{};
};

std::vector<std::string> records_of(const std::string& listing) {
  std::vector<std::string> records;
  std::istringstream stream(listing);
  for (std::string record; std::getline(stream, record, '\0');) {
    records.push_back(std::move(record));
  }
  return records;
}

/// From `ls-tree`'s `MODE TYPE OBJECT\tPATH`, or `ls-files`'s `MODE OBJECT STAGE\tPATH`. The index lists no
/// folders, only what is in them.
std::optional<Entry> entry_in(const std::string& listing, const fs::path& path, bool is_index) {
  if (listing.empty()) {
    return std::nullopt;
  }
  const std::string record = listing.substr(0, listing.find('\0'));
  std::string mode;
  std::string second;
  std::string third;
  std::istringstream(record) >> mode >> second >> third;
  if (record.substr(record.find('\t') + 1) != path.generic_string() || mode == "040000") {
    return Entry();
  }
  if (is_index && third != "0") {
    throw Failure(fmt::format("{} has a merge conflict in git's index", path.string()));
  }
  const Entry::Kind unless_link = mode == "160000" ? Entry::Kind::Submodule : Entry::Kind::File;
  return Entry{mode == "120000" ? Entry::Kind::Link : unless_link, is_index ? second : third};
}

/// In a tree, or in the index if that has no name.
std::optional<Entry> look_up(const Repository& repository, const std::string& tree, const fs::path& path,
                             const std::string& purpose) {
  if (!path.has_filename() || path == "." || *path.begin() == "..") {
    return Entry();
  }
  const bool is_index = tree.empty();
  return entry_in(repository.output_of({"--literal-pathspecs", is_index ? "ls-files" : "ls-tree", "-z",
                                        is_index ? "--stage" : tree, "--", path.string()},
                                       purpose),
                  path, is_index);
}

}  // namespace

Snapshot::Snapshot(std::string revision, const fs::path& file)
    : revision_(std::move(revision)), root_(root_of(revision_, file)) {}

Snapshot::Tree Snapshot::root_of(const std::string& revision, const fs::path& file) {
  if (revision.starts_with('-')) {
    throw InputError(Code::Usage, {}, fmt::format("{} is not a git revision", ticked(revision)));
  }
  const fs::path folder = anchored(file).folder;
  std::string why_not;
  const std::optional<Repository> repository = Repository::holding(folder, why_not);
  if (!repository) {
    throw Failure(fmt::format("cannot read revision {}: git finds no repository that it can use at {}: {}",
                              ticked(revision), folder.string(), why_not));
  }
  if (revision.empty()) {
    return {*repository, ""};
  }
  const Answer tree = repository->ask({"rev-parse", "--verify", "--quiet", revision + "^{tree}"});
  if (!tree.has_succeeded || tree.out.starts_with('^')) {
    throw Failure(fmt::format("the git repository at {} has no revision {}{}{}", repository->top().string(),
                              ticked(revision), tree.message.empty() ? "" : ": ", tree.message),
                  "check its spelling; a shallow clone, as in CI, has to fetch it first");
  }
  return {*repository, tree.line()};
}

Snapshot::Place Snapshot::follow(const fs::path& file) const {
  const Anchored start = anchored(file);
  const std::optional<fs::path> under = path_under(top(), start.folder / start.rest);
  std::deque<fs::path> names =
      under ? std::deque<fs::path>(under->begin(), under->end()) : std::deque<fs::path>();
  Place place{.tree = root_};
  for (std::size_t links = 0; !names.empty();) {
    const fs::path path = (place.path / names.front()).lexically_normal();
    names.pop_front();
    const Repository repository = place.tree.repository;
    const std::string purpose = fmt::format("read {}:{}", revision_, path.string());
    const std::optional<Entry> entry = look_up(repository, place.tree.name, path, purpose);
    if (!entry || entry->kind == Entry::Kind::File) {
      return {place.tree, path, entry && names.empty() ? entry->object : ""};
    }
    if (entry->kind == Entry::Kind::Submodule) {
      place = {.tree = {repository.submodule(path), entry->object}};
    } else if (entry->kind == Entry::Kind::Folder) {
      place.path = path;
    } else {
      const fs::path target = repository.output_of({"cat-file", "blob", entry->object}, purpose);
      const std::optional<fs::path> inside =
          path_under(top(), (repository.top() / place.path / target).lexically_normal());
      if (!inside || ++links > kMostLinks) {
        throw Failure(fmt::format("git cannot {}: it is a link to {}, which {}", purpose, target.string(),
                                  inside ? "leads in a circle" : "is outside the repository"));
      }
      names.insert(names.begin(), inside->begin(), inside->end());
      place = {.tree = root_};
    }
  }
  return place;
}

std::string Snapshot::checked_out(const Place& place) const {
  const std::string purpose = fmt::format("read {}:{}", revision_, place.path.string());
  std::string bytes = place.tree.repository.output_of(
      {"cat-file", "--filters", fmt::format("--path={}", place.path.string()), place.blob}, purpose);
  if (is_lfs_pointer(bytes)) {
    throw Failure(fmt::format("git cannot {}: it has only a pointer into Git LFS", purpose),
                  "install Git LFS, and fetch that revision with `git lfs fetch`");
  }
  return bytes;
}

std::optional<std::string> Snapshot::read(const fs::path& file) const {
  const Place place = follow(file);
  return place.blob.empty() ? std::nullopt : std::optional(checked_out(place));
}

std::vector<fs::path> Snapshot::gone_beside(const fs::path& file) const {
  const Tree tree = follow(file).tree;
  const Repository& repository = tree.repository;
  // Each change is two records: `:OLD_MODE NEW_MODE OLD_OBJECT NEW_OBJECT STATUS`, and the path.
  const std::vector<std::string> changes =
      tree.name.empty() ? std::vector<std::string>()
                        : records_of(repository.output_of(
                              {"diff-index", "-z", "--no-renames", "--diff-filter=DT", tree.name},
                              fmt::format("list the changes since {}", revision_)));
  std::vector<fs::path> gone;
  for (std::size_t index = 0; index + 1 < changes.size(); index += 2) {
    const fs::path path = changes[index + 1];
    std::string mode;
    std::string object;
    std::istringstream(changes[index]) >> mode >> object >> object;
    if (mode == ":160000") {
      for (const std::string& inner : records_of(repository.submodule(path).output_of(
               {"ls-tree", "-r", "-z", "--name-only", "--full-tree", object},
               fmt::format("list {}:{}", revision_, path.string())))) {
        gone.push_back(repository.top() / path / inner);
      }
    } else if (mode != ":120000" || path.extension() == file.extension()) {
      gone.push_back(repository.top() / path);
    }
  }
  return gone;
}

std::optional<fs::path> Snapshot::predecessor_of(const fs::path& file) const {
  if (std::error_code ignored; !fs::is_regular_file(file, ignored)) {
    return std::nullopt;
  }
  const std::string bytes = read_file(file, kMaxGrammarBytes);
  std::optional<fs::path> best;
  double best_score = 0;
  std::size_t unlikely = 0;
  for (const fs::path& path : gone_beside(file)) {
    const bool is_likely = path.extension() == file.extension() || path.stem() == file.stem();
    if (!is_likely && ++unlikely > kMostUnlikelyPredecessors) {
      continue;
    }
    // An unlikely file gets no filter, so that one which fails on a picture does not stop the check.
    const Place place = follow(path);
    const std::string old =
        is_likely || place.blob.empty()
            ? read(path).value_or("")
            : place.tree.repository.output_of({"cat-file", "blob", place.blob},
                                              fmt::format("read {}:{}", revision_, place.path.string()));
    if (const double score = kinship({path, old}, {fs::absolute(file).lexically_normal(), bytes});
        score > best_score) {
      best_score = score;
      best = path;
    }
  }
  return best;
}

bool Snapshot::ignores(const fs::path& file) const {
  const Anchored start = anchored(file);
  const fs::path path = start.folder / (start.rest.empty() ? fs::path() : *start.rest.begin());
  return follow(file).tree.repository.ask({"check-ignore", "--quiet", "--", path.string()}).has_succeeded;
}

}  // namespace gramprobe::git
