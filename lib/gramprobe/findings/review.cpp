#include "gramprobe/findings/review.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"

namespace gramprobe {

std::size_t Review::count(Severity severity) const {
  return static_cast<std::size_t>(std::ranges::count(findings, severity, &Diagnostic::severity));
}

bool Review::has_unknown() const {
  return std::ranges::count(conclusions, Conclusion::Status::Unknown, &Conclusion::status) > 0;
}

std::string Review::outcome() const {
  std::vector<std::string> counts;
  for (const Severity severity : {Severity::Error, Severity::Warning}) {
    if (count(severity) > 0) {
      counts.push_back(counted(count(severity), name_of(severity)));
    }
  }
  if (excused > 0) {
    counts.push_back(counted(excused, "accepted finding"));
  }
  std::string_view verdict = has_unknown() ? "no fault found, but not proved" : "passed";
  if (has_failed()) {
    verdict = "failed";
  }
  return counts.empty() ? std::string(verdict) : fmt::format("{}: {}", verdict, joined(counts, ", "));
}

Diagnostic without_repeated_trees(Diagnostic finding, const Review& review) {
  for (Note& note : finding.notes) {
    const auto is_same_drawing = [&](const Note& other) {
      return other.rows.empty() && std::ranges::is_permutation(other.trees, note.trees);
    };
    const auto draws_them = [&](const Diagnostic& other) {
      return std::ranges::any_of(other.notes, is_same_drawing);
    };
    if (!note.trees.empty() && !note.rows.empty() && std::ranges::any_of(review.findings, draws_them)) {
      note.trees.clear();
    }
  }
  return finding;
}

}  // namespace gramprobe
