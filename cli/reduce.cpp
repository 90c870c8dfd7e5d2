#include <filesystem>
#include <iostream>

#include <fmt/core.h>
#include <unistd.h>

#include "command.hpp"
#include "gramprobe/analysis/sets/pumps.hpp"
#include "gramprobe/base/safe_write.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/report/reduce_report.hpp"
#include "target_options.hpp"

namespace gramprobe::cli {
namespace {

/// The search takes some hundreds of bytes of memory for each byte of the file.
constexpr std::size_t kLargestFileToReduce = std::size_t{16} << 20U;

constexpr const char* kReduceExample = "gramprobe reduce GRAMMAR FILE -- ./parser @@";

/// What a batch program is sent first.
std::string shortest_text(const Oracle& oracle) {
  const std::array start{Symbol(oracle.grammar().starts().front())};
  const ShortestYields& yields = oracle.sets().yields();
  return yields.of(start.front()).can_build()
             ? oracle.lexicon().spell(shortest_tokens(oracle.grammar(), yields, start)).value_or("")
             : "";
}

class ReduceCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {
        .name = "reduce", .summary = "Cut down a file on which a program fails", .example = kReduceExample};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", grammar_path_, Presence::Required, "The grammar file");
    options.argument("FILE", path_, Presence::Required, "The input that fails, or -; it is not changed");
    target_.declare_command(options);
    options.flag("--interesting", is_script_, "The command is a test, and exits with 0 for an input to keep");
    options.text("--out FILE", out_path_, "Keep the smallest input so far in this file, and do not print it");
    target_.declare_verdict(options);
  }

  void refuse_clashes(const SharedOptions& /*shared*/) const override { target_.refuse_clashes(); }

  ExitCode run(const Invocation& invocation) override {
    const TargetCommand command = target_.read(kReduceExample);
    refuse_to_overwrite(invocation.load_options());
    const Oracle oracle(invocation.load_briefly(grammar_path_));
    const std::string text = read_file(path_, kLargestFileToReduce);
    const std::string greeting = command.is_batch ? shortest_text(oracle) : "";
    prepare_for_children();
    invocation.show_progress("trying the whole file");
    FailureTest test(oracle, text, [&] { return make_target(command, greeting, is_interrupted); },
                     {is_script_ ? FailureTest::Kind::Script : FailureTest::Kind::SameFailure,
                      target_.hang_limit(), invocation.effort().deadline});
    if (test.reaction().kind == Reaction::Kind::Interrupted) {
      invocation.tell(
          {diagnose(Code::GaveUp, {}, "stopped before the command had answered for the whole file")});
      return ExitCode::GaveUp;
    }
    if (!test.holds()) {
      refuse_file(test);
    }
    invocation.show_progress("");
    introduce(test);
    const Reduction result = reduce(oracle, text, test, invocation);
    invocation.show_progress("");
    sum_up(oracle, text, result);
    if (invocation.wants_json()) {
      write_reduction_json(invocation.out(), oracle, text, test, result);
    } else if (!out_path_) {
      invocation.out() << result.text << (isatty(STDOUT_FILENO) != 0 ? "\n" : "");
    }
    return !result.is_finished && is_interrupted ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
  void refuse_to_overwrite(const LoadOptions& load) const {
    std::vector<std::string> inputs = load.lexer_paths;
    inputs.insert(inputs.end(), {path_, grammar_path_, load.overlay_path});
    for (const std::string& input : inputs) {
      if (std::error_code ignored; out_path_ && std::filesystem::equivalent(input, *out_path_, ignored)) {
        throw InputError(Code::Usage, {}, fmt::format("--out would overwrite {}", ticked(input)),
                         "name another file");
      }
    }
  }

  [[noreturn]] void refuse_file(const FailureTest& test) const {
    if (is_script_) {
      throw InputError(Code::Usage, {},
                       fmt::format("{} is not interesting: the test {}", ticked(path_), reaction_text(test)),
                       "the test must exit with 0 for this file, which it gets on standard input or as @@");
    }
    throw InputError(Code::Usage, {},
                     fmt::format("{} does not fail: the command {}", ticked(path_), reaction_text(test)),
                     "if the command is a test that exits with 0 for an input to keep, give --interesting");
  }

  void introduce(const FailureTest& test) const {
    if (!is_script_) {
      std::cerr << fmt::format("{} fails: the command {}\n", ticked(path_), reaction_text(test));
    }
    if (test.reaction().kind == Reaction::Kind::Hung && !target_.hang_limit()) {
      std::cerr << "each input that hangs takes that long; --hang-after sets another limit\n";
    }
    if (test.validity() == Validity::Unknown) {
      std::cerr << "the grammar does not settle whether the file is valid, so the result need not be\n";
    }
    if (test.validity() == Validity::Invalid && !test.needs_invalid()) {
      const bool may_be_right = test.reaction().kind == Reaction::Kind::Rejected;
      std::cerr << fmt::format("the grammar rejects the file{}, so the result need not be valid\n",
                               may_be_right ? " too, and the command may be right" : "");
    }
  }

  Reduction reduce(const Oracle& oracle, const std::string& text, FailureTest& test,
                   const Invocation& invocation) {
    // A pipe or a device would get one text after another.
    std::error_code ignored;
    const bool saves_each =
        out_path_ && !names_output_stream(*out_path_) && !std::filesystem::is_other(*out_path_, ignored);
    std::optional<std::string> saved;
    const auto save = [&](const std::string& best) {
      if (out_path_ && saved != best) {
        write_file(*out_path_, saved.emplace(best));
      }
    };
    const auto show = [&](const Reduction& best) {
      if (saves_each) {
        save(best.text);
      }
      invocation.show_progress(
          fmt::format("{} left, after {}", counted(best.text.size(), "byte"), counted(best.runs + 1, "run")));
    };
    const auto is_interesting = [&](const std::string& candidate) {
      const bool answer = test.is_interesting(candidate);
      if (!answer) {
        has_told_apart_ = true;
      }
      return answer;
    };
    show({text});
    Reduction result =
        reduce_text(oracle, text, is_interesting,
                    {.jobs = invocation.effort().jobs,
                     .keeps_invalid = test.needs_invalid(),
                     .must_stop = [&] { return is_interrupted || has_passed(invocation.effort().deadline); },
                     .on_progress = show});
    save(result.text);
    ++result.runs;
    return result;
  }

  void sum_up(const Oracle& oracle, const std::string& text, const Reduction& result) const {
    std::cerr << fmt::format("{}{}\n", reduction_text(oracle, text, result),
                             result.is_finished ? "" : "; stopped early, so it may go further");
    if (!has_told_apart_ && result.runs > 1) {
      std::cerr << "the command did the same for every input; see that it reads standard input or @@\n";
    }
  }

  std::string grammar_path_;
  std::string path_;
  TargetOptions target_;
  bool is_script_ = false;
  std::optional<std::string> out_path_;
  std::atomic<bool> has_told_apart_ = false;
};

}  // namespace

CommandPtr make_reduce_command() {
  return std::make_unique<ReduceCommand>();
}

}  // namespace gramprobe::cli
