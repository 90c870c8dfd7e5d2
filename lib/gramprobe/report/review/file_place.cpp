#include "gramprobe/report/review/file_place.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/read/git/repository.hpp"
#include "gramprobe/read/git/revision.hpp"

namespace gramprobe {
namespace {

namespace fs = std::filesystem;

/// Each is one search of the file. A gap longer than this is a rewrite, in which no line is better than
/// another.
constexpr std::size_t kMostLinesBack = 200;

std::string repository_path(const std::string& path) {
  std::error_code ignored;
  const fs::path here = fs::current_path(ignored);
  fs::path top = here;
  while (top.has_relative_path() && !fs::exists(top / ".git", ignored)) {
    top = top.parent_path();
  }
  // A service shows a link as one line of text, so the file behind it is meant.
  const std::optional<fs::path> under = git::path_under(top, fs::weakly_canonical(here / path, ignored));
  return top.has_relative_path() && under && fs::exists(path, ignored) ? under->generic_string() : path;
}

/// A grammar that was given as `REV:path` stands for the file at that path.
std::string path_of(const Review& review) {
  const std::optional<RevisionName> name = review.is_from_git ? as_revision_name(review.path) : std::nullopt;
  return name && !name->path.starts_with('.') ? name->path : repository_path(name ? name->path : review.path);
}

/// The nearest line at or above `gone` that `current` still has, once.
Span surviving_line(const Span& gone, const SourcePtr& current) {
  const std::string text = fmt::format("\n{}\n", current->text());
  const std::size_t last = gone.start().line;
  for (std::size_t line = last; line > 0 && last - line < kMostLinesBack; --line) {
    const std::string wanted = fmt::format("\n{}\n", gone.source()->line_text(line));
    if (const std::size_t at = text.find(wanted);
        wanted.size() > 2 && at != std::string::npos && at == text.rfind(wanted)) {
      return {current, at, at + wanted.size() - 2};
    }
  }
  return {current, 0, 0};
}

}  // namespace

std::optional<FilePlace> file_place_of(const Span& span, const Review& review) {
  if (!span) {
    return std::nullopt;
  }
  const std::string& path = span.source()->path();
  if (path == review.path) {
    return FilePlace{path_of(review), span};
  }
  return as_revision_name(path) ? std::nullopt : std::optional(FilePlace{repository_path(path), span});
}

FilePlace file_place_of(const Diagnostic& finding, const Review& review) {
  for (const Label& label : finding.labels) {
    if (std::optional<FilePlace> place = file_place_of(label.span, review)) {
      return std::move(*place);
    }
  }
  return {path_of(review), finding.place() && review.language
                               ? surviving_line(finding.place(), review.language->source())
                               : Span()};
}

}  // namespace gramprobe
