#include "gramprobe/fuzz/fuzz.hpp"

#include <fmt/core.h>

#include "command.hpp"
#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/check/baseline.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/report/fuzz_report.hpp"
#include "gramprobe/report/review/report.hpp"
#include "sampling_options.hpp"
#include "target_options.hpp"

namespace gramprobe::cli {
namespace {

/// A baseline that lacks a cause is no use, but with more than this the grammar is not the parser's.
constexpr std::uint64_t kMostToAccept = 1000;

Shard read_shard(std::string_view text) {
  const std::size_t slash = std::min(text.find('/'), text.size());
  const auto index = read_number<std::uint32_t>(text.substr(0, slash));
  const auto count = read_number<std::uint32_t>(text.substr(std::min(slash + 1, text.size())));
  if (!index || !count || *index < 1 || *index > *count) {
    throw InputError(Code::Usage, {},
                     fmt::format("--shard takes I/N with I from 1 to N, not {}", ticked(text)));
  }
  return {*index - 1, *count};
}

/// Entries of a kind that only a later release knows are left out.
std::vector<PastFailure> accepted_in(const Baseline& baseline, const std::string& grammar) {
  std::vector<PastFailure> accepted;
  for (const Baseline::FailingInput& input : baseline.inputs_of(grammar)) {
    if (const std::optional<Failure> failure = failure_named(input.code)) {
      accepted.push_back({*failure, {input.text, input.subject, input.sharers}, "", input.place});
    }
  }
  return accepted;
}

/// Examples keep the order that they were found in, since each was blamed with the earlier ones known.
void accept_all(FuzzResult& result, const std::string& grammar, Baseline& baseline) {
  std::map<std::size_t, Baseline::FailingInput> by_number;
  for (FuzzFinding& finding : result.findings) {
    finding.is_accepted = finding.is_repeatable;
    for (const auto& [number, example] :
         finding.is_accepted ? finding.examples : decltype(finding.examples)()) {
      by_number[number] = {std::string(name_of(code_of(finding.symptom().failure))), example.subject,
                           example.text, example.sharers};
    }
  }
  std::vector<Baseline::FailingInput> inputs;
  for (auto& [number, input] : by_number) {
    inputs.push_back(std::move(input));
  }
  baseline.set_inputs(grammar, std::move(inputs));
  baseline.write();
  std::erase_if(result.fixed, [](const PastFailure& past) { return past.file.empty(); });
}

class FuzzCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "fuzz",
            .summary = "Test that a program accepts exactly this grammar",
            .formats = review_formats()};
  }

  void declare(Options& options) override {
    constexpr std::uint64_t kDeepest = 1'000'000;
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    target_.declare_command(options);
    options.number("--count N", count_, {.least = 1}, "How many inputs; 2000 if not given");
    options.text("--out DIR", folder_, "Where failing inputs are saved; gramprobe-findings if not given");
    options.number("--max-findings N", most_findings_, {.least = 1}, "Stop after so many; 10 if not given");
    options.text("--baseline FILE", baseline_path_, "Fail only on causes that are not in this file");
    options.text("--write-baseline FILE", new_baseline_path_,
                 "Accept today's findings, and write them to this file");
    options.text("--shard I/N", shard_, "Run only the Ith of N parts of the inputs");
    options.section("Inputs");
    sampling_.declare(options);
    options.number("--depth N", depth_, {0, kDeepest}, "Repeat a recursion up to N times in some inputs");
    options.flag("--misspell", misspells_, "Also break the text of single tokens");
    target_.declare_verdict(options);
    options.section("More oracles");
    options.text("--reference COMMAND", reference_line_,
                 "A second parser, to say whether the parser or the grammar stands alone");
    options.flag("--round-trip", is_round_trip_,
                 "What the program prints must be valid, and print as itself");
  }

  void refuse_clashes(const SharedOptions& /*shared*/) const override { target_.refuse_clashes(); }

  ExitCode run(const Invocation& invocation) override {
    complete_command();
    std::optional<Baseline> baseline = read_baseline();
    const FuzzOptions options = fuzz_options(invocation, baseline);
    const Oracle oracle(invocation.load(path_));
    const Generator generator(oracle,
                              sampling_.read(oracle.grammar(), safe_spacings(oracle.language()), folder_));
    invocation.tell(generator.seed_remarks());
    invocation.tell(check_lengths(generator));
    const FuzzInputs inputs(generator, {.depth = depth_, .misspells = misspells_}, invocation.effort().seed);
    if (!inputs.has_invalid()) {
      invocation.tell({diagnose(Severity::Warning, Code::GaveUp, {},
                                "no near miss could be confirmed invalid, so all inputs are valid")});
    }
    prepare_for_children();
    FuzzResult result = fuzz(inputs, contest(inputs.simplest().text), options, is_interrupted);
    invocation.show_progress("");
    const std::optional<std::string_view> gap = what_is_lacking(result, invocation);
    if (new_baseline_path_ && !gap && !result.is_indifferent() &&
        result.end != FuzzResult::End::Interrupted) {
      accept_all(result, path_, *baseline);
    }
    const FuzzReport report(oracle, command_, result, folder_);
    report.write(invocation.out(), invocation.format(), invocation.palette());
    invocation.out().flush();
    invocation.tell(report.remarks());
    if (report.has_findings() || result.is_indifferent()) {
      return ExitCode::Finding;
    }
    if (gap) {
      invocation.tell({diagnose(Code::GaveUp, {}, std::string(*gap))});
    }
    const bool is_cut_short =
        result.end == FuzzResult::End::Interrupted || result.end == FuzzResult::End::TooManyHangs;
    return gap || is_cut_short ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
  /// Why a run with no finding would not show that the parser is right.
  static std::optional<std::string_view> what_is_lacking(const FuzzResult& result,
                                                         const Invocation& invocation) {
    const std::uint64_t inputs = result.valid + result.invalid;
    if (inputs == 0 && has_passed(invocation.effort().deadline)) {
      return "the time was up before any input had been tested";
    }
    if (inputs > 0 && result.skipped == inputs) {
      return "every input was skipped, so nothing was compared";
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Baseline> read_baseline() const {
    if (baseline_path_ && new_baseline_path_) {
      throw InputError(Code::Usage, {}, "give either --baseline or --write-baseline");
    }
    if (new_baseline_path_) {
      return Baseline::read_for_update(*new_baseline_path_);
    }
    return baseline_path_ ? std::optional(Baseline::read(*baseline_path_)) : std::nullopt;
  }

  [[nodiscard]] Contest contest(const std::string& greeting) const {
    const auto maker = [&](const TargetCommand& command) -> TargetMaker {
      return [&command, greeting] { return make_target(command, greeting, is_interrupted); };
    };
    return {maker(command_), reference_line_ ? maker(reference_) : nullptr, is_round_trip_};
  }

  void complete_command() {
    command_ = target_.read("gramprobe fuzz GRAMMAR -- ./parser @@");
    if (reference_line_) {
      reference_ = command_;
      reference_.words = command_words(*reference_line_);
      if (reference_.words.empty()) {
        throw InputError(Code::Usage, {}, "--reference takes a command", "--reference './other-parser @@'");
      }
      reference_.is_batch = command_.is_batch && !reference_.takes_file();
    }
  }

  [[nodiscard]] FuzzOptions fuzz_options(const Invocation& invocation,
                                         const std::optional<Baseline>& baseline) const {
    std::vector<PastFailure> past = baseline ? accepted_in(*baseline, path_) : std::vector<PastFailure>();
    std::ranges::move(saved_findings(folder_), std::back_inserter(past));
    const Effort& effort = invocation.effort();
    const auto show = [&invocation](const FuzzProgress& progress) {
      invocation.show_progress(fmt::format("{}, {}{}", counted(progress.inputs, "input"),
                                           counted(progress.findings, "finding"),
                                           progress.is_shrinking ? "; shrinking" : ""));
    };
    return {.count = count_.value_or(effort.runs_to_deadline() ? Budget::kUnlimited
                                                               : effort.scaled(FuzzOptions::kUsualCount)),
            .shard = read_shard(shard_),
            .most_findings =
                most_findings_.value_or(new_baseline_path_ ? kMostToAccept : FuzzOptions::kUsualMostFindings),
            .hang_limit = target_.hang_limit(),
            .effort = effort,
            .past = std::move(past),
            .on_progress = show};
  }

  std::string path_;
  TargetOptions target_;
  TargetCommand command_;
  std::optional<std::uint64_t> count_;
  std::string folder_ = "gramprobe-findings";
  std::optional<std::uint64_t> most_findings_;
  std::optional<std::string> baseline_path_;
  std::optional<std::string> new_baseline_path_;
  std::string shard_ = "1/1";
  SamplingOptions sampling_;
  std::uint64_t depth_ = InputMix::kUsualDepth;
  bool misspells_ = false;
  std::optional<std::string> reference_line_;
  TargetCommand reference_;
  bool is_round_trip_ = false;
};

}  // namespace

CommandPtr make_fuzz_command() {
  return std::make_unique<FuzzCommand>();
}

}  // namespace gramprobe::cli
