#include <algorithm>
#include <array>

#include <unistd.h>

#include "command.hpp"
#include "gramprobe/generate/mutate/dictionary.hpp"
#include "gramprobe/generate/sample/rule_paths.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/report/input_writer.hpp"
#include "sampling_options.hpp"

namespace gramprobe::cli {
namespace {

constexpr std::uint64_t kUsualCount = 10;

class GenerateCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "generate", .summary = "Write valid or invalid inputs to test with", .is_listing = true};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.number("--count N", count_, {}, "How many inputs; 10 if not given");
    sampling_.declare(options);
    options.flag("--invalid", wants_invalid_, "Near misses, each confirmed invalid");
    options.flag("--uniform", is_uniform_, "Make all derivations of a length equally likely");
    options.flag("--all", wants_all_, "Every sentence, the shortest first");
    options.number("--cover K", cover_, {1, RulePaths::kMostRules},
                   "A small suite that takes every production (1), or every path of K rules");
    options.flag("--dictionary", wants_dictionary_, "Print a libFuzzer dictionary instead");
    options.text("--out DIR", layout_.folder, "Write each input to a file in this folder");
    options.flag("--null", layout_.ends_with_nul, "End each input with NUL, not a line break");
  }

  void refuse_clashes(const SharedOptions& shared) const override {
    const auto refuse_if = [](bool clashes, const char* message) {
      if (clashes) {
        throw InputError(Code::Usage, {}, message);
      }
    };
    const std::array modes{wants_all_, cover_.has_value(), wants_dictionary_, wants_invalid_ || is_uniform_};
    refuse_if(std::ranges::count(modes, true) > 1,
              "--all, --cover and --dictionary go neither together, nor with --invalid or --uniform");
    refuse_if(!sampling_.seeds.empty() && (wants_all_ || cover_ || wants_dictionary_ || is_uniform_),
              "--seeds goes with none of --all, --cover, --dictionary and --uniform");
    refuse_if(cover_ && count_, "--cover decides how many inputs there are, so it takes no --count");
    refuse_if(wants_dictionary_ && (!layout_.folder.empty() || shared.format == "json"),
              "--dictionary prints its own format, so it takes no --out or --format");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    if (wants_dictionary_) {
      Random random(invocation.effort().seed);
      invocation.out() << fuzzer_dictionary(language, random);
      return ExitCode::Holds;
    }
    GeneratorOptions options = sampling_.read(language.grammar(), {Spacing::Readable}, layout_.folder);
    options.is_uniform = is_uniform_;
    const Oracle oracle(language);
    const Generator generator(oracle, std::move(options));
    invocation.tell(generator.seed_remarks());
    if (!wants_invalid_ || !generator.has_sentence(std::nullopt)) {
      invocation.tell(check_lengths(generator));
    }
    layout_.is_json = invocation.wants_json();
    layout_.is_for_terminal = isatty(STDOUT_FILENO) != 0;
    InputWriter writer(invocation.out(), generator, layout_);
    const SuiteOutcome outcome =
        generate(generator, invocation.effort(), [&](TestInput& input) { writer.write(input); });
    invocation.out().flush();
    invocation.tell(writer.remarks());
    if (wants_all_ && language.grammar().is_character_level()) {
      invocation.tell(
          {diagnose(Severity::Note, Code::Uncovered, {},
                    "one character stands for all that the grammar treats alike, such as the digits")});
    }
    invocation.tell(outcome.diagnostics);
    return outcome.gave_up ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
  [[nodiscard]] SuiteOutcome generate(const Generator& generator, const Effort& effort,
                                      const InputSink& sink) const {
    if (cover_) {
      return generate_cover(generator, *cover_, effort, sink);
    }
    if (wants_all_) {
      return generate_all(generator, count_, effort, sink);
    }
    return generate_random(generator, wants_invalid_ ? Validity::Invalid : Validity::Valid,
                           effort.runs_to_deadline() ? count_ : count_.value_or(kUsualCount), effort, sink);
  }

  std::string path_;
  std::optional<std::uint64_t> count_;
  SamplingOptions sampling_;
  bool wants_invalid_ = false;
  bool is_uniform_ = false;
  bool wants_all_ = false;
  std::optional<std::uint64_t> cover_;
  bool wants_dictionary_ = false;
  InputLayout layout_;
};

}  // namespace

CommandPtr make_generate_command() {
  return std::make_unique<GenerateCommand>();
}

}  // namespace gramprobe::cli
