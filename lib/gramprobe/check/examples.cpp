#include "gramprobe/check/examples.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/check/corpus.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/grammar/sitter.hpp"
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
  for (Label& label : finding.labels) {
    if (const Span& within = example.within; within && label.span.source() == example.source) {
      label.span = {within.source(), within.begin() + label.span.begin(), within.begin() + label.span.end()};
    }
  }
  finding.subject = fmt::format("{} {}", example.is_valid ? "valid" : "invalid", example.name);
  return finding;
}

/// With the cases of each corpus file in its place.
std::vector<Example> with_cases(const std::vector<Example>& files, const Syntax& syntax) {
  std::vector<Example> examples;
  for (const Example& file : files) {
    const std::vector<CorpusCase> cases = syntax.sitter && file.is_valid
                                              ? corpus_cases(file.source, syntax.sitter->name)
                                              : std::vector<CorpusCase>();
    examples.insert(examples.end(), cases.empty() ? 1 : 0, file);
    for (const CorpusCase& each : cases) {
      if (!each.is_skipped) {
        examples.push_back({make_source(file.source->path(), std::string(each.input.text())), each.is_valid,
                            fmt::format("{}: {}", file.name, each.name), each.input});
      }
    }
  }
  return examples;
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

void check_examples(const std::vector<Example>& files, const Sets& sets, const Effort& effort,
                    Review& review) {
  const std::vector<Example> examples = with_cases(files, review.language->syntax());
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
