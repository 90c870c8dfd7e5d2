#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/review/file_place.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {
namespace {

/// Of each of errors, warnings and notices, GitHub shows this many for a step, and drops the rest unseen.
constexpr std::size_t kMostAnnotations = 10;

/// Findings that break input which works today come first, then those that break the parser.
constexpr std::array kWorstFirst{Code::SentenceLost, Code::NoText,         Code::EmptyLanguage,
                                 Code::Example,      Code::SentenceGained, Code::TreeChanged,
                                 Code::NewAmbiguity, Code::Ambiguity,      Code::LeftRecursion};

struct Annotation {
  Severity severity = Severity::Note;
  std::ptrdiff_t rank = -1;  ///< A verdict comes before all findings.
  std::string properties{};
  std::string text{};
  std::string summary{};  ///< One line, for when there is no room for it.
};

std::string percent_encoded(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char character : text) {
    const bool is_special = special.find(character) != std::string_view::npos;
    escaped += is_special ? fmt::format("%{:02X}", int{character}) : std::string(1, character);
  }
  return escaped;
}

std::string as_data(std::string_view text) {
  return percent_encoded(text, "%\r\n");
}

std::string as_property(std::string_view text) {
  return percent_encoded(text, "%\r\n:,");
}

/// GitHub takes columns only for a range within one line.
std::string properties_of(const FilePlace& place) {
  if (!place.span) {
    return fmt::format("file={}", as_property(place.path));
  }
  const LineColumn start = place.span.start();
  const LineColumn end = place.span.source()->locate(place.span.end());
  const std::string extent = start.line == end.line
                                 ? fmt::format("col={},endColumn={}", start.column, end.column)
                                 : fmt::format("endLine={}", end.line);
  return fmt::format("file={},line={},{}", as_property(place.path), start.line, extent);
}

Annotation annotation_of(const Diagnostic& finding, const Review& review) {
  const FilePlace place = file_place_of(finding, review);
  return {finding.severity, std::ranges::find(kWorstFirst, finding.code) - kWorstFirst.begin(),
          fmt::format("{},title={}", properties_of(place), name_of(finding.code)),
          message_with_notes(finding),
          fmt::format("{}:{}: {}: {}", place.path, std::max<std::size_t>(place.span.start().line, 1),
                      name_of(finding.code), finding.message)};
}

Annotation verdict_of(const Review& review) {
  const std::string outcome = fmt::format("{}: {}", review.path, review.outcome());
  Annotation verdict{.properties = "title=gramprobe", .text = outcome, .summary = outcome};
  for (const Conclusion& conclusion : review.verdict_lines()) {
    verdict.text += fmt::format("\n{}: {}", conclusion.topic, conclusion.text);
  }
  return verdict;
}

/// If there are too many, the last one that GitHub shows lists the rest.
void write_annotations(std::ostream& out, Severity severity, std::vector<Annotation> annotations) {
  std::erase_if(annotations, [&](const Annotation& each) { return each.severity != severity; });
  std::ranges::stable_sort(annotations, {}, &Annotation::rank);
  const std::string_view kind = severity == Severity::Note ? "notice" : name_of(severity);
  if (annotations.size() > kMostAnnotations) {
    const std::span<const Annotation> rest = std::span(annotations).subspan(kMostAnnotations - 1);
    Annotation list{.properties = "title=gramprobe", .text = fmt::format("{} more {}s:", rest.size(), kind)};
    for (const Annotation& each : rest) {
      list.text += '\n' + each.summary;
    }
    annotations.resize(kMostAnnotations);
    annotations.back() = std::move(list);
  }
  for (const Annotation& each : annotations) {
    out << fmt::format("::{} {}::{}\n", kind, each.properties, as_data(each.text));
  }
}

}  // namespace

// Users' text stands only inside commands, where the runner does not look for further ones.
void write_reviews_github(std::ostream& out, Reviews reviews) {
  std::vector<Annotation> annotations;
  for (const Review& review : reviews) {
    for (const Diagnostic& finding : review.findings) {
      annotations.push_back(annotation_of(finding, review));
    }
    annotations.push_back(verdict_of(review));
  }
  for (const Severity severity : {Severity::Error, Severity::Warning, Severity::Note}) {
    write_annotations(out, severity, annotations);
  }
}

}  // namespace gramprobe
