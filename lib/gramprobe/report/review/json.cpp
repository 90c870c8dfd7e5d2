#include "gramprobe/report/json_report.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {

void write_reviews_json(std::ostream& out, Reviews reviews) {
  const std::optional<Language>& first = reviews.front().language;
  JsonReport report = first ? JsonReport(out, first->grammar()) : JsonReport(out);
  if (!first) {
    report.field("start", Json::array());
    report.field("productions", Json::array());
  }
  report.begin_list("findings");
  for (const Review& review : reviews) {
    for (const Diagnostic& finding : review.findings) {
      Json json = json_finding(finding);
      if (!finding.place()) {
        json.update({{"file", review.path}, {"line", 1}, {"column", 1}});
      }
      report.element(json);
    }
  }
  report.begin_list("grammars");
  for (const Review& review : reviews) {
    Json conclusions = Json::array();
    for (const Conclusion& conclusion : review.conclusions) {
      conclusions.push_back(
          {{"topic", conclusion.topic}, {"status", name_of(conclusion.status)}, {"text", conclusion.text}});
    }
    report.element({{"file", review.path},
                    {"passed", !review.has_failed()},
                    {"conclusions", conclusions},
                    {"assumptions", json_assumptions(review.assumptions)}});
  }
  report.finish();
}

}  // namespace gramprobe
