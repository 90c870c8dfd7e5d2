#include "gramprobe/report/review/report.hpp"

#include <array>
#include <map>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/report/diagnostic_text.hpp"

namespace gramprobe {
namespace {

struct Format {
  std::string_view name;
  void (*write)(std::ostream&, Reviews);
};

constexpr std::array kMachineFormats{
    Format{"json", write_reviews_json},         Format{"sarif", write_reviews_sarif},
    Format{"github", write_reviews_github},     Format{"junit", write_reviews_junit},
    Format{"markdown", write_reviews_markdown}, Format{"html", write_reviews_html},
};

std::string painted(const Conclusion& conclusion, const Palette& palette) {
  constexpr std::array kTones{Tone::Good, Tone::Bad, Tone::Doubtful};
  const std::string text = printable(conclusion.text);
  return conclusion.status == Conclusion::Status::Remark
             ? text
             : palette.paint(kTones[static_cast<std::size_t>(conclusion.status)], text);
}

void write_verdict(std::ostream& out, const Review& review, const Palette& palette) {
  out << palette.paint(Tone::Strong, printable(review.path)) << '\n';
  for (const Conclusion& conclusion : review.verdict_lines()) {
    out << fmt::format("  {:<13}{}\n", conclusion.topic, painted(conclusion, palette));
  }
  out << palette.paint(review.has_failed() ? Tone::Bad : Tone::Good, review.outcome()) << '\n';
}

/// A warning that has been explained a few times gets one line from then on.
void write_lesser_findings(std::ostream& out, const Review& review, const Palette& palette) {
  constexpr int kShownInFull = 2;
  std::map<Code, int> seen;
  std::string lines;
  for (const Diagnostic& finding : review.findings) {
    if (finding.severity == Severity::Error) {
      continue;
    }
    if (++seen[finding.code] <= kShownInFull || !finding.notes.empty() || !finding.place()) {
      write_diagnostic(out, without_repeated_trees(finding, review), palette);
    } else {
      lines += diagnostic_line(finding, palette);
    }
  }
  out << lines << (lines.empty() ? "" : "\n");
}

/// The errors and then the verdicts come last, where a terminal or a CI log ends.
void write_reviews_text(std::ostream& out, Reviews reviews, const Palette& palette) {
  for (const Review& review : reviews) {
    if (review.is_worst_first) {
      write_diagnostics(out, review.findings, palette);
      continue;
    }
    write_lesser_findings(out, review, palette);
    for (const Diagnostic& finding : review.findings) {
      if (finding.severity == Severity::Error) {
        write_diagnostic(out, without_repeated_trees(finding, review), palette);
      }
    }
  }
  for (const Review& review : reviews) {
    out << (&review == reviews.data() ? "" : "\n");
    write_verdict(out, review, palette);
  }
}

}  // namespace

std::vector<std::string> review_formats() {
  std::vector<std::string> names{"text"};
  for (const Format& format : kMachineFormats) {
    names.emplace_back(format.name);
  }
  return names;
}

void write_reviews(std::ostream& out, Reviews reviews, std::string_view format, const Palette& palette) {
  for (const Format& known : kMachineFormats) {
    if (known.name == format) {
      known.write(out, reviews);
      return;
    }
  }
  write_reviews_text(out, reviews, palette);
}

std::string_view name_of(Conclusion::Status status) {
  constexpr std::array<std::string_view, 4> kNames{"holds", "fails", "unknown", "remark"};
  return kNames[static_cast<std::size_t>(status)];
}

}  // namespace gramprobe
