#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/review/markup.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {
namespace {

/// GitHub refuses a comment of more than 65,536 characters.
constexpr std::size_t kRoomForFindings = 55'000;

/// A fence that is longer than any run of backticks inside cannot be closed from there.
std::string fenced(const std::string& text) {
  std::string fence = "```";
  while (text.find(fence) != std::string::npos) {
    fence += fence;
  }
  return fmt::format("{0}text\n{1}\n{0}", fence, text.substr(0, text.find_last_not_of('\n') + 1));
}

std::string details_of(const Diagnostic& finding) {
  return fmt::format("<details><summary><b>{}</b> {}</summary>\n\n{}\n\n</details>\n\n",
                     name_of(finding.severity), inline_markup(finding.message),
                     fenced(diagnostic_text(finding)));
}

void write_conclusions(std::ostream& out, const Review& review) {
  constexpr std::array<std::string_view, 4> kSigns{"✓", "✗", "?", ""};
  out << fmt::format("### gramprobe: {}\n\n**{}**\n\n", inline_markup(ticked(review.path)), review.outcome());
  if (review.conclusions.empty()) {
    return;
  }
  out << "| | Topic | Result |\n|---|---|---|\n";
  for (const Conclusion& conclusion : review.verdict_lines()) {
    out << fmt::format("| {} | {} | {} |\n", kSigns[static_cast<std::size_t>(conclusion.status)],
                       conclusion.topic, inline_markup(conclusion.text));
  }
  out << '\n';
}

}  // namespace

void write_reviews_markdown(std::ostream& out, Reviews reviews) {
  for (const Review& review : reviews) {
    write_conclusions(out, review);
    Diagnostics gravest_first = review.findings;
    std::ranges::stable_sort(gravest_first, std::greater(), &Diagnostic::severity);
    std::size_t room = kRoomForFindings / reviews.size();
    std::size_t left_out = 0;
    for (const Diagnostic& finding : gravest_first) {
      if (const std::string details = details_of(finding); details.size() <= room) {
        out << details;
        room -= details.size();
      } else {
        ++left_out;
      }
    }
    if (left_out > 0) {
      out << fmt::format("{} did not fit; the other formats have all.\n\n",
                         counted(left_out, "more finding"));
    }
  }
}

}  // namespace gramprobe
