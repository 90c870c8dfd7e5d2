#include <set>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/check/baseline.hpp"
#include "gramprobe/grammar/codes.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {
namespace {

std::string uri_of(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char character : path.starts_with("./") ? path.substr(2) : path) {
    const auto byte = static_cast<unsigned char>(character);
    const bool is_plain =
        is_alphanumeric(byte) || std::string_view("/-._~").find(character) != std::string_view::npos;
    uri += is_plain ? std::string(1, character) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

/// In a SARIF message `{0}` is a placeholder, and `[text](target)` a link.
Json message_of(std::string_view text) {
  std::string escaped;
  for (std::size_t index = 0; index < text.size(); ++index) {
    if (text[index] == '{' || text[index] == '}') {
      escaped += text[index];
    } else if (text.substr(index, 2) == "](") {
      escaped += '\\';
    }
    escaped += text[index];
  }
  return {{"text", escaped}};
}

Json location_of(const Span& span, const std::string& fallback_path) {
  Json physical{{"artifactLocation", {{"uri", uri_of(span ? span.source()->path() : fallback_path)}}}};
  if (span) {
    const LineColumn start = span.start();
    const LineColumn end = span.source()->locate(span.end());
    physical["region"] = {{"startLine", start.line},
                          {"startColumn", start.column},
                          {"endLine", end.line},
                          {"endColumn", end.column}};
  }
  return {{"physicalLocation", physical}};
}

Json result_of(const Diagnostic& finding, const Review& review) {
  Json result{{"ruleId", name_of(finding.code)},
              {"level", name_of(finding.severity)},
              {"message", message_of(message_with_notes(finding))},
              {"locations", Json::array({location_of(finding.place(), review.path)})},
              {"partialFingerprints", {{"subject/v1", subject_of(finding)}}}};
  for (std::size_t index = 0; index < finding.labels.size(); ++index) {
    if (const Label& label = finding.labels[index]; label.span && !label.text.empty()) {
      Json related = location_of(label.span, review.path);
      related["id"] = index;
      related["message"] = message_of(label.text);
      result["relatedLocations"].push_back(related);
    }
  }
  return result;
}

}  // namespace

void write_reviews_sarif(std::ostream& out, Reviews reviews) {
  Json results = Json::array();
  std::set<Code> codes;
  for (const Review& review : reviews) {
    for (const Diagnostic& finding : review.findings) {
      results.push_back(result_of(finding, review));
      codes.insert(finding.code);
    }
  }
  Json rules = Json::array();
  for (const Code code : codes) {
    rules.push_back({{"id", name_of(code)}, {"shortDescription", message_of(info_of(code).meaning)}});
  }
  const Json driver{{"name", "gramprobe"}, {"version", GRAMPROBE_VERSION}, {"rules", rules}};
  const Json run{{"tool", {{"driver", driver}}}, {"columnKind", "unicodeCodePoints"}, {"results", results}};
  const Json log{
      {"$schema",
       "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
      {"version", "2.1.0"},
      {"runs", Json::array({run})}};
  out << log.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

}  // namespace gramprobe
