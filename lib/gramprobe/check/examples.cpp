#include "gramprobe/check/examples.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/parse/input_parser.hpp"
#include "gramprobe/read/common/decode.hpp"

namespace gramprobe {
namespace {

namespace fs = std::filesystem;

Diagnostic example_finding(const Example& example, const ParseOutcome& outcome) {
  const Span start(example.source, 0, 0);
  Diagnostic finding = diagnose(Code::Example, start, "this input must be invalid, but is accepted");
  if (outcome.result.verdict == Verdict::GaveUp) {
    finding = diagnose(Severity::Warning, Code::GaveUp, start, outcome.findings.back().message);
  } else if (example.is_valid) {
    const Diagnostic& rejection = outcome.findings.back();
    finding.message = fmt::format("this input must be valid, but is rejected: {}", rejection.message);
    finding.labels = rejection.labels.empty() ? finding.labels : rejection.labels;
  }
  finding.subject = fmt::format("{} {}", example.is_valid ? "valid" : "invalid", example.name);
  return finding;
}

}  // namespace

void read_examples(const std::vector<std::string>& paths, bool are_valid, std::vector<Example>& examples) {
  for (const std::string& path : paths) {
    for (const std::string& file : files_under(path)) {
      const fs::path name =
          file == path ? fs::path(file).filename() : fs::path(file).lexically_relative(path);
      examples.push_back(
          {decode_input(read_file(file, Input::kSizeLimit), file), are_valid, name.generic_string()});
    }
  }
}

void check_examples(const std::vector<Example>& examples, const Sets& sets, const Effort& effort,
                    Review& review) {
  const InputParser parser(*review.language, sets, effort);
  std::size_t wrong = 0;
  std::size_t undecided = 0;
  for (const Example& example : examples) {
    const ParseOutcome outcome =
        parser.parse(Input::from_text(*review.language, example.source), {.want = Want::Verdict});
    if (outcome.result.verdict != (example.is_valid ? Verdict::Accepted : Verdict::Rejected)) {
      ++(outcome.result.verdict == Verdict::GaveUp ? undecided : wrong);
      review.findings.push_back(example_finding(example, outcome));
    }
  }
  Conclusion conclusion{"examples", undecided > 0 ? Conclusion::Status::Unknown : Conclusion::Status::Holds,
                        fmt::format("{} of {} as expected", examples.size() - wrong - undecided,
                                    counted(examples.size(), "input"))};
  conclusion.status = wrong > 0 ? Conclusion::Status::Fails : conclusion.status;
  review.conclusions.push_back(std::move(conclusion));
}

}  // namespace gramprobe
