#include "gramprobe/read/git/revision.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/read/git/kinship.hpp"
#include "gramprobe/read/git/snapshot.hpp"

namespace gramprobe {
namespace {

namespace fs = std::filesystem;

/// Loads one stored grammar, and keeps a record of where its files came from.
class RevisionLoader {
 public:
  RevisionLoader(std::string revision, const fs::path& file)
      : revision_(std::move(revision)), snapshot_(revision_, file) {}

  [[nodiscard]] const git::Snapshot& snapshot() const { return snapshot_; }

  /// Under its own path, or else under the one that it had.
  std::optional<git::StoredFile> find(const fs::path& file) {
    if (std::optional<std::string> bytes = snapshot_.read(file)) {
      return git::StoredFile{file, std::move(*bytes)};
    }
    const std::optional<fs::path> earlier = snapshot_.predecessor_of(file);
    if (!earlier) {
      return std::nullopt;
    }
    const fs::path shown = earlier->lexically_proximate(fs::current_path());
    assume(fmt::format("{} was {} at {}", ticked(file.string()), ticked(shown.string()), revision_));
    return git::StoredFile{shown, snapshot_.read(*earlier).value()};
  }

  /// Messages call the grammar `shown`, and the readers look for its imports beside that name.
  Language load(const git::StoredFile& grammar, const std::string& shown, LoadOptions options) {
    const std::string prefix = revision_ + ":";
    for (std::string& lexer : options.lexer_paths) {
      lexer.insert(0, prefix);
    }
    options.files = [&](const std::string& path) {
      const fs::path folder = fs::path(shown).parent_path();
      const fs::path name = folder.empty() ? fs::path(path) : fs::path(path).lexically_relative(folder);
      // Only imports are named by the grammar; the rest are lexers, or beside one.
      if ((!path.ends_with(".g4") && !path.ends_with(".lark")) ||
          std::ranges::count(options.lexer_paths, path) > 0) {
        return companion(path.substr(path.starts_with(prefix) ? prefix.size() : 0));
      }
      return companion(grammar.path.parent_path() / name);
    };
    return read_language(grammar.bytes, shown, options).assuming(assumptions_);
  }

 private:
  void assume(std::string clause) {
    if (std::ranges::count(assumptions_, clause, &Assumption::clause) == 0) {
      assumptions_.push_back({.about = Assumption::About::Run, .clause = std::move(clause)});
    }
  }

  std::optional<std::string> companion(const fs::path& file) {
    if (std::optional<git::StoredFile> stored = find(file)) {
      return std::move(stored->bytes);
    }
    if (std::error_code ignored; !fs::exists(file, ignored)) {
      return std::nullopt;
    }
    assume(
        fmt::format("{}, which git does not have at {}, has not changed", ticked(file.string()), revision_));
    return read_file(file, kMaxGrammarBytes);
  }

  std::string revision_;
  git::Snapshot snapshot_;
  Assumptions assumptions_;
};

/// `--start` names rules of the current grammar, which may have been added or renamed since.
EarlierVersion with_starts(const Language& earlier, const Language& current) {
  std::vector<std::string> starts;
  for (const Nonterminal start : current.grammar().starts()) {
    if (const std::string& name = current.grammar().name(start); earlier.has_rule(name)) {
      starts.push_back(name);
    }
  }
  if (!starts.empty()) {
    return {earlier.started_at(starts)};
  }
  const Grammar& grammar = earlier.grammar();
  const bool is_renamed = !current.has_rule(grammar.name(grammar.starts().front()));
  return is_renamed
             ? EarlierVersion{earlier}
             : EarlierVersion{.absence = fmt::format("{} has no such start rule", earlier.source()->path())};
}

/// The options describe the current file, so an earlier one that they do not fit gets a chance without them.
EarlierVersion load_leniently(RevisionLoader& loader, const git::StoredFile& stored,
                              const std::string& revision, const Language& current,
                              const LoadOptions& options) {
  std::string first_error;
  for (const LoadOptions& tried :
       {options,
        LoadOptions{
            .notation = options.notation, .lexer_paths = options.lexer_paths, .lexing = options.lexing},
        LoadOptions{.lexer_paths = options.lexer_paths, .lexing = options.lexing}}) {
    try {
      const Language earlier = loader.load(stored, revision + ":" + stored.path.string(), tried);
      return tried.starts == options.starts ? EarlierVersion{earlier} : with_starts(earlier, current);
    } catch (const git::Failure&) {
      throw;
    } catch (const InputError& error) {
      first_error = first_error.empty() ? error.message() : first_error;
    }
  }
  return {.absence = fmt::format("it cannot be read at {}: {}", revision, first_error)};
}

}  // namespace

EarlierVersion load_earlier_version(const std::string& revision, const Language& current,
                                    const LoadOptions& options) {
  if (revision.empty()) {
    throw InputError(Code::Usage, {}, "the git revision is empty",
                     "is the variable that should hold it set?");
  }
  const fs::path file = current.source()->path();
  if (std::error_code ignored; !fs::is_regular_file(file, ignored)) {
    throw InputError(Code::Usage, {},
                     fmt::format("{} is no ordinary file, so git has no revision of it", file.string()));
  }
  // A link that is new, or that git does not track, stands for the file that it points to.
  const fs::path real = fs::proximate(file);
  for (const fs::path& path : {file, real}) {
    RevisionLoader loader(revision, path);
    if (const std::optional<git::StoredFile> stored = loader.find(path)) {
      return load_leniently(loader, *stored, revision, current, options);
    }
    if (path == real && loader.snapshot().ignores(path)) {
      throw InputError(Code::Io, {}, fmt::format("git ignores {}, so no revision has it", path.string()),
                       "check the file that it is made from, or compare two files with `gramprobe diff`");
    }
    if (path == real) {
      break;
    }
  }
  return {.absence = fmt::format("{} has no such file", revision)};
}

std::optional<RevisionName> as_revision_name(const std::string& name) {
  // A revision such as `main@{2 days ago 10:00}` has colons of its own, but only inside braces.
  const std::size_t brace = name.find('{');
  const std::size_t colon = name.find(':', brace < name.find(':') ? name.find('}') : 0);
  if (std::error_code ignored; colon == std::string::npos || fs::exists(name, ignored)) {
    return std::nullopt;
  }
  return RevisionName{name.substr(0, colon), name.substr(colon + 1)};
}

Language load_file_or_revision(const std::string& name, const LoadOptions& options) {
  const std::optional<RevisionName> parts = as_revision_name(name);
  if (!parts) {
    return load_language(name, options);
  }
  const std::string& path = parts->path;
  RevisionLoader loader(parts->revision, path.starts_with('/') ? path : ".");
  const bool is_from_here = path.starts_with("./") || path.starts_with("../");
  for (const fs::path& file :
       {is_from_here ? fs::path(path) : loader.snapshot().top() / path, fs::path(path)}) {
    if (std::optional<std::string> bytes = loader.snapshot().read(file)) {
      return loader.load({file, std::move(*bytes)}, name, options);
    }
  }
  throw InputError(Code::Io, {},
                   fmt::format("cannot read {}: that revision has no file {}", name, ticked(path)));
}

}  // namespace gramprobe
