#include <fmt/core.h>

#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {
namespace {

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
std::string properties_of(const Span& place, const std::string& fallback_path) {
  if (!place) {
    return fmt::format("file={}", as_property(fallback_path));
  }
  const LineColumn start = place.start();
  const LineColumn end = place.source()->locate(place.end());
  const std::string extent = start.line == end.line
                                 ? fmt::format("col={},endColumn={}", start.column, end.column)
                                 : fmt::format("endLine={}", end.line);
  return fmt::format("file={},line={},{}", as_property(place.source()->path()), start.line, extent);
}

}  // namespace

// Users' text stands only inside commands, where the runner does not look for further ones.
void write_reviews_github(std::ostream& out, Reviews reviews) {
  for (const Review& review : reviews) {
    for (const Diagnostic& finding : review.findings) {
      out << fmt::format("::{} {},title={}::{}\n",
                         finding.severity == Severity::Note ? "notice" : name_of(finding.severity),
                         properties_of(finding.place(), review.path), as_property(name_of(finding.code)),
                         as_data(message_with_notes(finding)));
    }
    std::string verdict = fmt::format("{}: {}", review.path, review.outcome());
    for (const Conclusion& conclusion : review.conclusions) {
      verdict += fmt::format("\n{}: {}", conclusion.topic, conclusion.text);
    }
    out << fmt::format("::notice title=gramprobe::{}\n", as_data(verdict));
  }
}

}  // namespace gramprobe
