#include "gramprobe/fuzz/fuzz.hpp"

#include <csignal>

#include <fmt/core.h>
#include <sys/resource.h>

#include "command.hpp"
#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/report/fuzz_report.hpp"
#include "sampling_options.hpp"

namespace gramprobe::cli {
namespace {

std::atomic<bool> is_interrupted = false;

/// The parser runs in a process group of its own, so Ctrl-C reaches only us, and we stop it.
void prepare_for_children() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, [](int /*signal*/) { is_interrupted = true; }) == SIG_IGN && signal == SIGHUP) {
      std::signal(signal, SIG_IGN);
    }
  }
  std::signal(SIGCHLD, SIG_DFL);
  // A parser may crash thousands of times.
  const rlimit no_core_files{};
  setrlimit(RLIMIT_CORE, &no_core_files);
}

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

std::vector<int> read_exit_codes(const std::vector<std::string>& texts) {
  std::vector<int> codes;
  for (const std::string& text : texts) {
    const auto code = read_number<std::uint8_t>(text);
    if (!code) {
      throw InputError(Code::Usage, {},
                       fmt::format("an exit code is a number from 0 to 255, not {}", ticked(text)));
    }
    codes.push_back(*code);
  }
  return codes;
}

class FuzzCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "fuzz", .summary = "Test that a program accepts exactly this grammar"};
  }

  void declare(Options& options) override {
    constexpr std::uint64_t kDeepest = 1'000'000;
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.arguments("COMMAND", misplaced_, Presence::Optional,
                      "After --, the parser; it reads standard input, or the file that stands for @@");
    options.command_line(command_.words);
    options.number("--count N", count_, {.least = 1}, "How many inputs; 2000 if not given");
    options.text("--out DIR", folder_, "Where failing inputs are saved; gramprobe-findings if not given");
    options.number("--max-findings N", most_findings_, {.least = 1}, "Stop after so many");
    options.text("--shard I/N", shard_, "Run only the Ith of N parts of the inputs");
    options.section("Inputs");
    sampling_.declare(options);
    options.number("--depth N", depth_, {0, kDeepest}, "Repeat a recursion up to N times in some inputs");
    options.flag("--misspell", misspells_, "Also break the text of single tokens");
    options.section("The parser's verdict");
    options.flag("--batch", command_.is_batch, "One process answers many inputs; see docs/fuzzing.md");
    options.texts("--accept-exit CODE", accepting_, "This exit code, not 0, accepts; may be repeated");
    options.texts("--crash-exit CODE", crashing_, "This exit code is a crash; may be repeated");
    options.texts("--reject-output TEXT", command_.rejecting_texts, "Printing this rejects; may be repeated");
    options.flag("--reject-stderr", command_.rejects_on_stderr,
                 "Printing anything on standard error rejects");
    options.amount("--hang-after SECONDS", hang_seconds_, "The limit for one input; at least 2 if not given");
  }

  ExitCode run(const Invocation& invocation) override {
    complete_command();
    const FuzzOptions options = fuzz_options(invocation);
    const Oracle oracle(invocation.load(path_));
    const Generator generator(oracle, sampling_.read(oracle.grammar(), safe_spacings(oracle.language())));
    invocation.tell(check_lengths(generator));
    const FuzzInputs inputs(generator, {.depth = depth_, .misspells = misspells_}, invocation.effort().seed);
    if (!inputs.has_invalid()) {
      invocation.tell({diagnose(Severity::Warning, Code::GaveUp, {},
                                "no near miss could be confirmed invalid, so all inputs are valid")});
    }
    prepare_for_children();
    const auto make = [&] { return make_target(command_, inputs.simplest().text, is_interrupted); };
    const FuzzResult result = fuzz(inputs, make, options, is_interrupted);
    invocation.show_progress("");
    const FuzzReport report(oracle.language(), command_, result, folder_);
    if (invocation.wants_json()) {
      report.write_json(invocation.out());
    } else {
      report.write_text(invocation.out(), invocation.palette());
    }
    invocation.out().flush();
    invocation.tell(report.remarks());
    if (!result.findings.empty()) {
      return ExitCode::Finding;
    }
    if (result.valid + result.invalid == 0 && has_passed(invocation.effort().deadline)) {
      invocation.tell({diagnose(Code::GaveUp, {}, "the time was up before any input had been tested")});
      return ExitCode::GaveUp;
    }
    return result.end == FuzzResult::End::Interrupted ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
  void complete_command() {
    if (command_.words.empty() || !misplaced_.empty()) {
      throw InputError(Code::Usage, {}, "the parser's command goes after `--`",
                       "gramprobe fuzz GRAMMAR -- ./parser @@");
    }
    if (command_.is_batch && command_.takes_file()) {
      throw InputError(Code::Usage, {},
                       "with --batch the inputs come on standard input, so the command takes no @@");
    }
    if (!accepting_.empty()) {
      command_.accepting_codes = read_exit_codes(accepting_);
    }
    command_.crashing_codes = read_exit_codes(crashing_);
  }

  [[nodiscard]] FuzzOptions fuzz_options(const Invocation& invocation) const {
    const Effort& effort = invocation.effort();
    const auto show = [&invocation](const FuzzProgress& progress) {
      invocation.show_progress(fmt::format("{}, {}{}", counted(progress.inputs, "input"),
                                           counted(progress.findings, "finding"),
                                           progress.is_shrinking ? "; shrinking" : ""));
    };
    return {.count = count_.value_or(effort.runs_to_deadline() ? Budget::kUnlimited
                                                               : effort.scaled(FuzzOptions::kUsualCount)),
            .shard = read_shard(shard_),
            .most_findings = most_findings_,
            .hang_limit = hang_seconds_ ? std::optional(Seconds(*hang_seconds_)) : std::nullopt,
            .effort = effort,
            .on_progress = show};
  }

  std::string path_;
  std::vector<std::string> misplaced_;
  TargetCommand command_;
  std::optional<std::uint64_t> count_;
  std::string folder_ = "gramprobe-findings";
  std::uint64_t most_findings_ = FuzzOptions::kUsualMostFindings;
  std::string shard_ = "1/1";
  SamplingOptions sampling_;
  std::uint64_t depth_ = InputMix::kUsualDepth;
  bool misspells_ = false;
  std::vector<std::string> accepting_;
  std::vector<std::string> crashing_;
  std::optional<double> hang_seconds_;
};

}  // namespace

CommandPtr make_fuzz_command() {
  return std::make_unique<FuzzCommand>();
}

}  // namespace gramprobe::cli
