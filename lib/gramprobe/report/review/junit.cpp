#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/check/baseline.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/review/markup.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {
namespace {

std::string test_case(const Review& review, std::string_view name, std::string_view body) {
  return fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", xml_text(review.path),
                     xml_text(name), body);
}

std::string output_of(std::string_view text) {
  return fmt::format("<system-out>{}</system-out>", xml_text(text));
}

void write_suite(std::ostream& out, const Review& review) {
  std::vector<std::string> cases;
  for (const Conclusion& conclusion : review.verdict_lines()) {
    if (conclusion.status == Conclusion::Status::Unknown) {
      cases.push_back(test_case(review, conclusion.topic,
                                fmt::format("<skipped message=\"{}\"/>", xml_text(conclusion.text))));
    } else if (conclusion.status != Conclusion::Status::Fails) {
      cases.push_back(test_case(review, conclusion.topic, output_of(conclusion.text)));
    }
  }
  for (const Diagnostic& finding : review.findings) {
    const std::string text = diagnostic_text(finding);
    cases.push_back(
        test_case(review, fmt::format("{}: {}", name_of(finding.code), subject_of(finding)),
                  finding.severity == Severity::Error
                      ? fmt::format("<failure type=\"{}\" message=\"{}\">{}</failure>", name_of(finding.code),
                                    xml_text(finding.message), xml_text(text))
                      : output_of(text)));
  }
  out << fmt::format(
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\">\n",
      xml_text(review.path), cases.size(), review.count(Severity::Error),
      std::ranges::count(review.conclusions, Conclusion::Status::Unknown, &Conclusion::status));
  for (const std::string& each : cases) {
    out << each;
  }
  out << "  </testsuite>\n";
}

}  // namespace

void write_reviews_junit(std::ostream& out, Reviews reviews) {
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"gramprobe\">\n";
  for (const Review& review : reviews) {
    write_suite(out, review);
  }
  out << "</testsuites>\n";
}

}  // namespace gramprobe
