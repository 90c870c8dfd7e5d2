#include "gramprobe/findings/review.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"

namespace gramprobe {

void Review::ignore(std::span<const Code> codes) {
  excused += std::erase_if(
      findings, [&](const Diagnostic& finding) { return std::ranges::count(codes, finding.code) > 0; });
}

void Review::fold_examples() {
  constexpr std::size_t kMostListed = 8;  // They are alike, and JSON has them all.
  std::map<std::pair<Code, std::size_t>, std::size_t> leaders;
  std::map<std::size_t, std::vector<std::string>> others;
  for (Diagnostic& finding : std::exchange(findings, {})) {
    if (finding.example) {
      if (const auto [leader, is_new] =
              leaders.try_emplace({finding.code, finding.example->group}, findings.size());
          !is_new) {
        others[leader->second].push_back(finding.example->text);
        continue;
      }
    }
    findings.push_back(std::move(finding));
  }
  for (const auto& [leader, examples] : others) {
    Note note{.text = fmt::format("the same goes for {}", counted(examples.size(), "more example"))};
    for (std::size_t index = 0; index < std::min(examples.size(), kMostListed + 1); ++index) {
      note.rows.push_back(
          {index == kMostListed && examples.size() > kMostListed + 1 ? "…" : examples[index]});
    }
    findings[leader].notes.push_back(std::move(note));
  }
}

void Review::assume(const Assumptions& more) {
  std::ranges::copy_if(more, std::back_inserter(assumptions), [&](const Assumption& each) {
    return std::ranges::count(assumptions, each.clause, &Assumption::clause) == 0;
  });
}

std::vector<Conclusion> Review::verdict_lines() const {
  std::vector<Conclusion> lines = conclusions;
  for (const Assumption& assumption : assumptions) {
    lines.push_back({.topic = "assuming", .text = assumption.clause});
  }
  if (has_failed() && !advice.empty()) {
    lines.push_back({.topic = "help", .text = advice});
  }
  return lines;
}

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
  std::string verdict =
      assumptions.empty() ? "passed" : "passed on " + counted(assumptions.size(), "assumption");
  if (has_failed() || has_unknown()) {
    verdict = has_failed() ? "failed" : "no fault found, but not proved";
  }
  return counts.empty() ? verdict : fmt::format("{}: {}", verdict, joined(counts, ", "));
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
      note = {.text = "they are drawn under the conflict"};
    }
  }
  return finding;
}

}  // namespace gramprobe
