#include "gramprobe/read/git/repository.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <span>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gramprobe/base/descriptor.hpp"
#include "gramprobe/base/spawn.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/common/decode.hpp"

namespace gramprobe::git {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

/// Those that say where a repository keeps its parts. Each holds a path, which may be relative.
constexpr std::array<std::string_view, 7> kPlaceVariables{
    "GIT_DIR",          "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY",
    "GIT_SHALLOW_FILE", "GIT_GRAFT_FILE"};

Words whole_environment() {
  Words variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    variables.emplace_back(*variable);
  }
  return variables;
}

/// In this, git finds a repository from the folder alone.
Words neutral_environment() {
  Words variables = whole_environment();
  std::erase_if(variables, [](std::string_view variable) {
    return std::ranges::count(kPlaceVariables, variable.substr(0, variable.find('='))) > 0;
  });
  return variables;
}

Failure cannot_run_git(int error) {
  return Failure(fmt::format("cannot run git: {}", std::generic_category().message(error)));
}

std::string read_to_end(const Descriptor& from) {
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  while (bytes.size() <= kMaxGrammarBytes) {
    const ssize_t count = read(from.number(), buffer.data(), buffer.size());
    if (count == 0 || (count < 0 && errno != EINTR)) {
      break;
    }
    bytes.append(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
  return bytes;
}

std::string on_one_line(std::string_view message) {
  std::string line;
  for (const char character : message.substr(0, message.find_last_not_of('\n') + 1)) {
    line += character == '\n' ? std::string("; ") : std::string(1, character);
  }
  return printable(line);
}

Answer run_git(const fs::path& folder, Words words, Words environment) {
  words.insert(words.begin(), {"git", "-C", folder.string()});
  environment.insert(environment.begin(), "GIT_TERMINAL_PROMPT=0");  // A partial clone may go fetching.
  // Messages go to a file, so that git never waits on one full pipe while we wait on the other.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> messages(std::tmpfile(), std::fclose);
  const Descriptor nothing(open("/dev/null", O_RDONLY | O_CLOEXEC));
  std::array<int, 2> ends{};
  if (!messages || !nothing || pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw cannot_run_git(errno);
  }
  Descriptor out(ends[0]);
  const auto [child, error] =
      spawn(std::move(words), {{nothing.number(), ends[1], fileno(messages.get())}, std::move(environment)});
  close(ends[1]);
  if (error != 0) {
    throw cannot_run_git(error);
  }
  Answer answer{.out = read_to_end(out)};
  out = Descriptor();
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  answer.has_succeeded = status == 0 || answer.out.size() > kMaxGrammarBytes;
  std::rewind(messages.get());
  answer.message = on_one_line(read_to_end(Descriptor(dup(fileno(messages.get())))));
  return answer;
}

}  // namespace

std::optional<fs::path> path_under(const fs::path& folder, const fs::path& path) {
  auto [rest_of_folder, rest] = std::mismatch(folder.begin(), folder.end(), path.begin(), path.end());
  if (rest_of_folder != folder.end()) {
    return std::nullopt;
  }
  fs::path under;
  for (; rest != path.end(); ++rest) {
    under /= *rest;
  }
  return under;
}

Repository::Repository(fs::path top, Environment environment)
    : top_(std::move(top)), environment_(std::move(environment)) {}

std::optional<Repository> Repository::named_by_environment() {
  const Answer named = run_git(".", {"rev-parse", "--absolute-git-dir"}, whole_environment());
  // A hook may have gone into a subfolder, which `GIT_DIR` alone would make the top.
  const bool is_found_anyway =
      std::getenv("GIT_WORK_TREE") == nullptr &&
      run_git(".", {"rev-parse", "--absolute-git-dir"}, neutral_environment()).out == named.out;
  const Answer top = run_git(".", {"rev-parse", "--show-toplevel"},
                             is_found_anyway ? neutral_environment() : whole_environment());
  if (!named.has_succeeded || !top.has_succeeded) {
    return std::nullopt;
  }
  Environment environment = neutral_environment();
  environment.push_back("GIT_DIR=" + named.line());
  environment.push_back("GIT_WORK_TREE=" + top.line());
  for (const std::string_view name : std::span(kPlaceVariables).subspan(2)) {
    if (const char* const value = std::getenv(std::string(name).c_str())) {
      environment.push_back(fmt::format("{}={}", name, (fs::path(top.line()) / value).string()));
    }
  }
  return Repository(top.line(), std::move(environment));
}

std::optional<Repository> Repository::holding(const fs::path& folder, std::string& why_not) {
  std::optional<Repository> current = named_by_environment();
  const Answer innermost = run_git(folder, {"rev-parse", "--show-toplevel"}, neutral_environment());
  why_not = innermost.message;
  std::optional<Repository> found;
  for (std::string top = innermost.has_succeeded ? innermost.line() : ""; !top.empty();) {
    found = Repository(top, neutral_environment());
    top = current && current->top_ == found->top_
              ? ""
              : found->ask({"rev-parse", "--show-superproject-working-tree"}).line();
  }
  // Only a repository of its own, nested in the current one, comes before that.
  const bool is_current =
      current && path_under(current->top_, folder) && (!found || path_under(found->top_, current->top_));
  return is_current ? current : found;
}

Repository Repository::submodule(const fs::path& path) const {
  Repository inner(top_ / path, neutral_environment());
  if (std::error_code ignored; !fs::exists(inner.top_ / ".git", ignored)) {
    const fs::path store =
        folder_ / ask({"rev-parse", "--git-path", (fs::path("modules") / path).string()}).line();
    inner.folder_ = folder_;
    inner.environment_.push_back(fmt::format("GIT_DIR={}", store.string()));
    inner.environment_.push_back(fmt::format("GIT_WORK_TREE={}", folder_.string()));
  }
  return inner;
}

Answer Repository::ask(Words words) const {
  return run_git(folder_, std::move(words), environment_);
}

std::string Repository::output_of(Words words, const std::string& purpose) const {
  Answer answer = ask(std::move(words));
  if (!answer.has_succeeded) {
    throw Failure(fmt::format("git cannot {}: {}", purpose,
                              answer.message.empty() ? "it failed with no message" : answer.message));
  }
  return std::move(answer.out);
}

}  // namespace gramprobe::git
