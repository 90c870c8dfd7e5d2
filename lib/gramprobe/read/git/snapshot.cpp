#include "gramprobe/read/git/snapshot.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <set>
#include <sstream>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"

namespace gramprobe::git {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostLinks = 40;  ///< As Linux.

/// The share of their words that two files must have in common for one to be the other, renamed. git asks for
/// the same share of lines.
constexpr double kLeastLikeness = 0.5;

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
    throw InputError(Code::Io, {}, fmt::format("{} has a merge conflict in git's index", path.string()));
  }
  const Entry::Kind unless_link = mode == "160000" ? Entry::Kind::Submodule : Entry::Kind::File;
  return Entry{mode == "120000" ? Entry::Kind::Link : unless_link, is_index ? second : third};
}

std::set<std::string_view> distinct_words(std::string_view text) {
  const auto is_in_word = [](char byte) {
    return is_alphanumeric(byte) || byte == '_' || (byte & 0x80) != 0;
  };
  std::set<std::string_view> words;
  for (const auto* begin = std::ranges::find_if(text, is_in_word); begin != text.end();) {
    const auto* const end = std::find_if_not(begin, text.end(), is_in_word);
    words.emplace(begin, end);
    begin = std::find_if(end, text.end(), is_in_word);
  }
  return words;
}

/// Dice's coefficient, from 0 to 1.
double likeness(const std::set<std::string_view>& one, const std::set<std::string_view>& other) {
  const auto shared = std::ranges::count_if(one, [&](std::string_view word) { return other.contains(word); });
  return 2 * static_cast<double>(shared) /
         static_cast<double>(std::max<std::size_t>(one.size() + other.size(), 1));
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
    throw InputError(Code::Io, {},
                     fmt::format("cannot read revision {}: git finds no repository that it can use at {}: {}",
                                 ticked(revision), folder.string(), why_not));
  }
  if (revision.empty()) {
    return {*repository, ""};
  }
  const Answer tree = repository->ask({"rev-parse", "--verify", "--quiet", revision + "^{tree}"});
  if (!tree.has_succeeded || tree.out.starts_with('^')) {
    throw InputError(
        Code::Io, {},
        fmt::format("the git repository at {} has no revision {}{}{}", repository->top().string(),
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
    const bool is_index = place.tree.name.empty();
    std::optional<Entry> entry = Entry();
    if (path.has_filename() && path != "." && *path.begin() != "..") {
      entry = entry_in(repository.output_of({"--literal-pathspecs", is_index ? "ls-files" : "ls-tree", "-z",
                                             is_index ? "--stage" : place.tree.name, "--", path.string()},
                                            purpose),
                       path, is_index);
    }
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
        throw InputError(Code::Io, {},
                         fmt::format("git cannot {}: it is a link to {}, which {}", purpose, target.string(),
                                     inside ? "leads in a circle" : "is outside the repository"));
      }
      names.insert(names.begin(), inside->begin(), inside->end());
      place = {.tree = root_};
    }
  }
  return place;
}

std::string Snapshot::checked_out(const Place& place) const {
  return place.tree.repository.output_of(
      {"cat-file", "--filters", "--path=" + place.path.string(), place.blob},
      fmt::format("read {}:{}", revision_, place.path.string()));
}

std::optional<std::string> Snapshot::read(const fs::path& file) const {
  const Place place = follow(file);
  return place.blob.empty() ? std::nullopt : std::optional(checked_out(place));
}

std::optional<StoredFile> Snapshot::predecessor_of(const fs::path& file) const {
  const Tree tree = follow(file).tree;
  if (std::error_code ignored; tree.name.empty() || !fs::is_regular_file(file, ignored)) {
    return std::nullopt;
  }
  const std::string bytes = read_file(file, kMaxGrammarBytes);
  const std::set<std::string_view> words = distinct_words(bytes);
  // Each change is two records: `:OLD_MODE NEW_MODE OLD_OBJECT NEW_OBJECT STATUS`, and the path.
  const std::vector<std::string> gone = records_of(
      tree.repository.output_of({"diff-index", "-z", "--no-renames", "--diff-filter=DT", tree.name},
                                "list the changes since " + revision_));
  std::optional<Place> best;
  double best_likeness = kLeastLikeness;
  for (std::size_t index = 0, unlikely = 0; index + 1 < gone.size(); index += 2) {
    Place place{.tree = tree, .path = gone[index + 1]};
    std::string mode;
    std::istringstream(gone[index]) >> mode >> place.blob >> place.blob;
    const bool is_likely = place.path.extension() == file.extension() || place.path.stem() == file.stem();
    if (!mode.starts_with(":100") || (!is_likely && ++unlikely > kMostUnlikelyPredecessors)) {
      continue;
    }
    const std::string old =
        is_likely ? checked_out(place)
                  : tree.repository.output_of({"cat-file", "blob", place.blob},
                                              fmt::format("read {}:{}", revision_, place.path.string()));
    // The same name counts for as much as the least likeness; so does a likely file that cannot be seen.
    const bool is_hinted = place.path.filename() == file.filename() || (is_likely && is_lfs_pointer(old));
    if (const double score = likeness(words, distinct_words(old)) + (is_hinted ? kLeastLikeness : 0);
        score >= best_likeness) {
      best_likeness = score;
      best = std::move(place);
    }
  }
  return best ? std::optional(StoredFile{tree.repository.top() / best->path, checked_out(*best)})
              : std::nullopt;
}

bool Snapshot::ignores(const fs::path& file) const {
  const Anchored start = anchored(file);
  const fs::path path = start.folder / (start.rest.empty() ? fs::path() : *start.rest.begin());
  return follow(file).tree.repository.ask({"check-ignore", "--quiet", "--", path.string()}).has_succeeded;
}

}  // namespace gramprobe::git
