#include "gramprobe/read/git/revision.hpp"

#include <array>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/decode.hpp"

namespace gramprobe {
namespace {

namespace fs = std::filesystem;

InputError cannot_run_git(int error) {
  return {Code::Io, {}, "cannot run git: " + std::generic_category().message(error)};
}

/// Stops once there is more than a grammar may hold.
std::string read_to_end(int descriptor) {
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  while (bytes.size() <= kMaxGrammarBytes) {
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    if (count == 0 || (count < 0 && errno != EINTR)) {
      break;
    }
    bytes.append(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
  return bytes;
}

/// What git prints when run in `folder`, if it succeeds.
std::optional<std::string> git(const fs::path& folder, std::vector<std::string> words) {
  words.insert(words.begin(), {"git", "-C", folder.string()});
  std::vector<char*> arguments;
  for (std::string& word : words) {
    arguments.push_back(word.data());
  }
  arguments.push_back(nullptr);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw cannot_run_git(errno);
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, "git", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string output = error == 0 ? read_to_end(ends[0]) : "";
  close(ends[0]);
  if (error != 0) {
    throw cannot_run_git(error);
  }
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (output.size() > kMaxGrammarBytes) {
    throw LimitError({}, fmt::format("{} is larger than the limit of {}", words.back(),
                                     counted(kMaxGrammarBytes, "byte")));
  }
  return status == 0 ? std::optional(std::move(output)) : std::nullopt;
}

std::optional<std::string> git_line(const fs::path& folder, std::vector<std::string> words) {
  std::optional<std::string> line = git(folder, std::move(words));
  if (line && line->ends_with('\n')) {
    line->pop_back();
  }
  return line;
}

/// The files of one revision, by the paths that they would have on disk.
class Snapshot {
 public:
  /// An empty revision is the index, as for git.
  Snapshot(const std::string& revision, fs::path folder) {
    if (revision.starts_with('-')) {
      throw InputError(Code::Usage, {}, fmt::format("{} is not a git revision", ticked(revision)));
    }
    std::error_code ignored;
    while (!fs::is_directory(folder, ignored) && folder.has_relative_path()) {
      folder = folder.parent_path();
    }
    const std::optional<std::string> top = git_line(folder, {"rev-parse", "--show-toplevel"});
    if (!top) {
      throw InputError(Code::Io, {},
                       fmt::format("cannot read revision {}: git finds no repository that it can use at {}",
                                   ticked(revision), folder.string()));
    }
    top_ = *top;
    const std::optional<std::string> tree =
        revision.empty() ? "0" : git_line(top_, {"rev-parse", "--verify", "--quiet", revision + "^{tree}"});
    if (!tree || tree->starts_with('^')) {
      throw InputError(Code::Io, {},
                       fmt::format("the git repository at {} has no revision {}", *top, ticked(revision)),
                       "check its spelling; a shallow clone, as in CI, has to fetch it first");
    }
    prefix_ = (revision.empty() ? ":" : "") + *tree + ":";
  }

  [[nodiscard]] const fs::path& top() const { return top_; }

  [[nodiscard]] std::optional<std::string> read(const fs::path& file) const {
    std::error_code ignored;
    const fs::path real = fs::weakly_canonical(fs::absolute(file), ignored);
    return git(top_, {"cat-file", "blob", prefix_ + real.lexically_relative(top_).generic_string()});
  }

 private:
  fs::path top_;
  std::string prefix_;  ///< Never begins with `-`, so git cannot take a name for an option.
};

/// Messages call the grammar `shown`, and the readers look for its imports beside that name.
std::optional<Language> load_from(const Snapshot& snapshot, const std::string& revision,
                                  const std::string& shown, const fs::path& file, LoadOptions options) {
  const std::optional<std::string> bytes = snapshot.read(file);
  if (!bytes) {
    return std::nullopt;
  }
  const std::string lexer = options.lexer_path;
  const std::string shown_lexer = lexer.empty() ? "" : revision + ":" + lexer;
  options.lexer_path = shown_lexer;
  options.files = [&](const std::string& path) {
    const fs::path shown_folder = fs::path(shown).parent_path();
    const fs::path name =
        shown_folder.empty() ? fs::path(path) : fs::path(path).lexically_relative(shown_folder);
    return snapshot.read(path == shown_lexer ? fs::path(lexer) : file.parent_path() / name);
  };
  try {
    return read_language(*bytes, shown, options);
  } catch (const InputError& error) {
    throw UnreadableRevision(error.diagnostics());
  }
}

}  // namespace

std::optional<Language> load_revision(const std::string& revision, const std::string& path,
                                      LoadOptions options) {
  const Snapshot snapshot(revision, fs::absolute(path).parent_path());
  return load_from(snapshot, revision, revision + ":" + path, path, std::move(options));
}

Language load_file_or_revision(const std::string& name, LoadOptions options) {
  // A revision such as `main@{2 days ago 10:00}` has colons of its own, but only inside braces.
  const std::size_t brace = name.find('{');
  const std::size_t colon = name.find(':', brace < name.find(':') ? name.find('}') : 0);
  if (std::error_code ignored; colon == std::string::npos || fs::exists(name, ignored)) {
    return load_language(name, options);
  }
  const std::string revision = name.substr(0, colon);
  const std::string path = name.substr(colon + 1);
  const Snapshot snapshot(revision, fs::absolute(path.starts_with('/') ? path : "."));
  std::optional<Language> language;
  if (!path.starts_with("./") && !path.starts_with("../")) {
    language = load_from(snapshot, revision, name, snapshot.top() / path, options);
  }
  language = language ? language : load_from(snapshot, revision, name, path, std::move(options));
  if (!language) {
    throw InputError(Code::Io, {},
                     fmt::format("cannot read {}: that revision has no file {}", name, ticked(path)));
  }
  return *language;
}

}  // namespace gramprobe
