#include "target_options.hpp"

#include <algorithm>
#include <csignal>

#include <fmt/core.h>
#include <re2/re2.h>
#include <sys/resource.h>

#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::cli {
namespace {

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

/// True of output in which one of the patterns matches; empty if there are none.
std::function<bool(std::string_view)> read_patterns(const std::vector<std::string>& texts) {
  std::vector<std::shared_ptr<const RE2>> patterns;
  for (const std::string& text : texts) {
    if (const RE2 alone(text, RE2::Quiet); !alone.ok()) {
      throw InputError(
          Code::Usage, {},
          fmt::format("--skip-output takes a regular expression, not {}: {}", ticked(text), alone.error()));
    }
    patterns.push_back(std::make_shared<const RE2>("(?m)" + text, RE2::Quiet));
  }
  const auto matches = [patterns](std::string_view output) {
    return std::ranges::any_of(patterns,
                               [&](const auto& pattern) { return RE2::PartialMatch(output, *pattern); });
  };
  return patterns.empty() ? nullptr : std::function(matches);
}

}  // namespace

void prepare_for_children() {
  for (const int signal : {SIGINT, SIGQUIT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, [](int /*signal*/) { is_interrupted = true; }) == SIG_IGN && signal == SIGHUP) {
      std::signal(signal, SIG_IGN);
    }
  }
  std::signal(SIGCHLD, SIG_DFL);
  // A parser may crash thousands of times.
  const rlimit no_core_files{};
  setrlimit(RLIMIT_CORE, &no_core_files);
}

void TargetOptions::declare_command(Options& options) {
  options.arguments("COMMAND", misplaced_, Presence::Optional,
                    "After --, the parser; it reads standard input, or the file that stands for @@");
  options.command_line(command_.words);
}

void TargetOptions::declare_verdict(Options& options) {
  options.section("The parser's verdict");
  options.flag("--batch", command_.is_batch, "One process answers many inputs; see docs/fuzzing.md");
  options.texts("--accept-exit CODE", accepting_, "This exit code, not 0, accepts; may be repeated");
  options.texts("--crash-exit CODE", crashing_, "This exit code is a crash; may be repeated");
  options.texts("--reject-output TEXT", command_.rejecting_texts, "Printing this rejects; may be repeated");
  options.flag("--reject-stderr", command_.rejects_on_stderr, "Printing anything on standard error rejects");
  options.texts("--skip-exit CODE", skipping_, "This exit code is no verdict on the syntax; may be repeated");
  options.texts("--skip-output REGEX", skipping_patterns_,
                "Nor is output that matches this; may be repeated");
  options.amount("--hang-after SECONDS", hang_seconds_, "The limit for one input; at least 2 if not given");
}

void TargetOptions::refuse_clashes() const {
  if (command_.is_batch && command_.takes_file()) {
    throw InputError(Code::Usage, {},
                     "with --batch the inputs come on standard input, so the command takes no @@");
  }
}

TargetCommand TargetOptions::read(const std::string& example) const {
  if (command_.words.empty() || !misplaced_.empty()) {
    throw InputError(Code::Usage, {}, "the parser's command goes after `--`", example);
  }
  TargetCommand command = command_;
  if (!accepting_.empty()) {
    command.accepting_codes = read_exit_codes(accepting_);
  }
  command.crashing_codes = read_exit_codes(crashing_);
  command.skipping_codes = read_exit_codes(skipping_);
  command.is_skipping_output = read_patterns(skipping_patterns_);
  return command;
}

}  // namespace gramprobe::cli
