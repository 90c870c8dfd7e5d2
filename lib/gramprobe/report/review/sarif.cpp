#include <map>
#include <set>
#include <tuple>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/check/baseline.hpp"
#include "gramprobe/fuzz/saved.hpp"
#include "gramprobe/grammar/codes.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"
#include "gramprobe/report/review/file_place.hpp"
#include "gramprobe/report/review/line_hash.hpp"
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

/// GitHub needs a region, so the file as a whole is its first line.
Json location_of(const FilePlace& place) {
  const LineColumn start = place.span ? place.span.start() : LineColumn{1, 1};
  const LineColumn end = place.span ? place.span.source()->locate(place.span.end()) : start;
  const Json region{{"startLine", start.line},
                    {"startColumn", start.column},
                    {"endLine", end.line},
                    {"endColumn", end.column}};
  return {{"physicalLocation", {{"artifactLocation", {{"uri", uri_of(place.path)}}}, {"region", region}}}};
}

Json rule_of(Code code) {
  const CodeInfo& info = info_of(code);
  const std::string_view baseline =
      "with `--write-baseline FILE` once, and with `--baseline FILE` from then on.";
  const std::string help =
      failure_named(info.name)
          ? fmt::format("{} To accept this finding, run `gramprobe fuzz` {}", info.meaning, baseline)
          : fmt::format(
                "{} To accept this finding, run `gramprobe check` {} `--ignore {}` drops all of its kind.",
                info.meaning, baseline, info.name);
  return {{"id", info.name},
          {"shortDescription", message_of(info.meaning)},
          {"fullDescription", message_of(info.meaning)},
          {"help", message_of(help)},
          {"defaultConfiguration", {{"level", name_of(info.severity)}}}};
}

class Fingerprints {
 public:
  /// GitHub takes results with one rule, file and fingerprint for one alert. So a second finding on a line is
  /// known by its subject instead.
  std::string of(const Diagnostic& finding, const FilePlace& place) {
    if (place.span) {
      const auto [entry, is_new] = lines_.try_emplace(place.span.source().get());
      if (is_new) {
        entry->second = line_hashes(*place.span.source());
      }
      if (const std::string& hash = entry->second.at(place.span.start().line - 1);
          ++uses_[{finding.code, place.path, hash}] == 1) {
        return hash;
      }
    }
    const std::string hash = fmt::format("{:x}", static_cast<std::uint64_t>(digest_of(subject_of(finding))));
    return fmt::format("{}:{}", hash, ++uses_[{finding.code, place.path, hash}]);
  }

 private:
  std::map<const Source*, std::vector<std::string>> lines_;
  std::map<std::tuple<Code, std::string, std::string>, std::size_t> uses_;
};

Json result_of(const Diagnostic& finding, const Review& review, Fingerprints& fingerprints) {
  const FilePlace place = file_place_of(finding, review);
  Json result{
      {"ruleId", name_of(finding.code)},
      {"level", name_of(finding.severity)},
      {"message", message_of(message_with_notes(finding))},
      {"locations", Json::array({location_of(place)})},
      {"partialFingerprints",
       {{"subject/v1", subject_of(finding)}, {"primaryLocationLineHash", fingerprints.of(finding, place)}}}};
  for (std::size_t index = 0; index < finding.labels.size(); ++index) {
    const Label& label = finding.labels[index];
    if (const std::optional<FilePlace> marked = file_place_of(label.span, review);
        marked && !label.text.empty()) {
      Json related = location_of(*marked);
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
  Fingerprints fingerprints;
  for (const Review& review : reviews) {
    for (const Diagnostic& finding : review.findings) {
      results.push_back(result_of(finding, review, fingerprints));
      codes.insert(finding.code);
    }
  }
  Json rules = Json::array();
  for (const Code code : codes) {
    rules.push_back(rule_of(code));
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
