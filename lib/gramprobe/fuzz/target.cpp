#include "gramprobe/fuzz/target.hpp"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/fuzz/process.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/files.hpp"

namespace gramprobe {
namespace {

using Clock = std::chrono::steady_clock;
using Kind = Reaction::Kind;

constexpr std::string_view kFileMark = "@@";
constexpr Seconds kStartLimit{15};

bool holds(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::vector<std::string> with_file(const TargetCommand& command, const std::string& file) {
  const std::string extension = command.extension();
  std::vector<std::string> words = command.words;
  for (std::string& word : words) {
    for (std::size_t at = word.find(kFileMark); at != std::string::npos;
         at = word.find(kFileMark, at + file.size())) {
      const bool has_extension = std::string_view(word).substr(at + kFileMark.size()).starts_with(extension);
      word.replace(at, kFileMark.size() + (has_extension ? extension.size() : 0), file);
    }
  }
  return words;
}

std::string shell_word(const std::string& word) {
  constexpr std::string_view kHarmless =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,@%";
  if (!word.empty() && word.find_first_not_of(kHarmless) == std::string::npos) {
    return word;
  }
  std::string quoted = "'";
  for (const char character : word) {
    quoted += character == '\'' ? std::string("'\\''") : std::string(1, character);
  }
  return quoted + "'";
}

std::optional<std::string> fault_name(int signal) {
  constexpr std::array<std::pair<int, const char*>, 6> kFaults{{{SIGSEGV, "SIGSEGV"},
                                                                {SIGABRT, "SIGABRT"},
                                                                {SIGBUS, "SIGBUS"},
                                                                {SIGFPE, "SIGFPE"},
                                                                {SIGILL, "SIGILL"},
                                                                {SIGTRAP, "SIGTRAP"}}};
  const auto* const found = std::ranges::find(kFaults, signal, &std::pair<int, const char*>::first);
  return found == kFaults.end() ? std::nullopt : std::optional<std::string>(found->second);
}

/// Sanitizers exit with 1, as most parsers do to reject. Leaks are left out: parsers leak when they give up.
std::optional<std::string> sanitizer_report(std::string_view err) {
  for (const std::string_view tool :
       {"AddressSanitizer: ", "MemorySanitizer: ", "UndefinedBehaviorSanitizer: "}) {
    const std::size_t begin = err.find(fmt::format("SUMMARY: {}", tool));
    if (begin != std::string_view::npos && !holds(err, "LeakSanitizer")) {
      const std::string_view rest = err.substr(err.find(tool, begin));
      return std::string(rest.substr(0, rest.find_first_of(" \n", tool.size())));
    }
  }
  return std::nullopt;
}

/// The first line; but a sanitizer sums up further down, and Python names its exception last.
std::string_view telling_line(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
  if (const std::size_t summary = text.find("\nSUMMARY: "); summary != std::string_view::npos) {
    text.remove_prefix(summary);
  } else if (text.starts_with("Traceback (most recent call last)")) {
    text.remove_prefix(text.rfind('\n') + 1);
  }
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \r\n=")));
  return text.substr(0, text.find_first_of("\r\n"));
}

/// The input file's folder differs with each run and each thread, so its path is put back to `@@`.
std::string shown_output(std::string_view text, std::string_view file) {
  constexpr std::size_t kLongest = 200;
  std::string shown;
  for (std::string_view line = telling_line(text); !line.empty() && shown.size() < kLongest;) {
    const bool is_file = !file.empty() && line.starts_with(file);
    shown += is_file ? kFileMark : line.substr(0, 1);
    line.remove_prefix(is_file ? file.size() : 1);
  }
  return shown;
}

/// What one process did with one input.
class Reading {
 public:
  Reading(const TargetCommand& command, Process& process, std::string_view file = {})
      : command_(command), process_(process), file_(file) {}

  [[nodiscard]] Reaction reaction(Kind kind, std::string manner = {}) const {
    return {kind, std::move(manner),
            shown_output(process_.err().empty() ? process_.out() : process_.err(), file_)};
  }

  [[nodiscard]] Reaction verdict(bool says_accepted) const {
    const auto is_printed = [&](const std::string& text) {
      return holds(process_.out(), text) || holds(process_.err(), text);
    };
    const bool complains = std::ranges::any_of(command_.rejecting_texts, is_printed) ||
                           (command_.rejects_on_stderr && !process_.err().empty());
    return reaction(says_accepted && !complains ? Kind::Accepted : Kind::Rejected);
  }

  /// A shell reports a signal that killed its command as 128 more.
  [[nodiscard]] std::optional<Reaction> crash() const {
    constexpr int kShellOffset = 128;
    const Ending ending = process_.ending().value();
    std::optional<std::string> manner = sanitizer_report(process_.err());
    if (!manner && ending.is_signal) {
      manner = fault_name(ending.code).value_or(fmt::format("signal {}", ending.code));
    } else if (!manner && std::ranges::count(command_.crashing_codes, ending.code) > 0) {
      manner = fmt::format("exit code {}", ending.code);
    } else if (!manner && std::ranges::count(command_.accepting_codes, ending.code) == 0) {
      manner = fault_name(ending.code - kShellOffset);
    }
    return manner ? std::optional(reaction(Kind::Crashed, *manner)) : std::nullopt;
  }

  /// Nothing once the process has ended or `is_done` holds; otherwise why the wait was cut short.
  template <class IsDone>
  std::optional<Reaction> wait(Seconds limit, const std::atomic<bool>& stop, IsDone is_done) {
    constexpr std::chrono::milliseconds kLook{20};
    const Clock::time_point begin = Clock::now();
    while (true) {
      process_.wait(kLook);
      if (is_done() || process_.ending()) {
        return std::nullopt;
      }
      if (stop || Clock::now() - begin > limit) {
        return reaction(stop ? Kind::Interrupted : Kind::Hung);
      }
    }
  }

 private:
  const TargetCommand& command_;
  Process& process_;
  std::string_view file_;
};

/// A process for each input.
class SpawningTarget : public Target {
 public:
  SpawningTarget(const TargetCommand& command, const std::atomic<bool>& stop)
      : command_(command), stop_(stop) {
    const char* const temporary = std::getenv("TMPDIR");
    folder_ =
        fmt::format("{}/gramprobe-XXXXXX", temporary != nullptr && *temporary != 0 ? temporary : "/tmp");
    if (mkdtemp(folder_.data()) == nullptr) {
      throw InputError(Code::Io, {}, "cannot create the folder " + folder_,
                       "set TMPDIR to a folder that can be written to");
    }
    file_ = folder_ + "/input" + command.extension();
    words_ = with_file(command, file_);
  }
  SpawningTarget(const SpawningTarget&) = delete;
  SpawningTarget& operator=(const SpawningTarget&) = delete;

  ~SpawningTarget() override {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  Reaction run(std::string_view text, Seconds limit) override {
    // Some file systems flush a file to disk when it replaces another.
    std::remove(file_.c_str());
    write_file(file_, text);
    Process process(words_, command_.takes_file() ? "/dev/null" : file_);
    Reading reading(command_, process, file_);
    if (std::optional<Reaction> cut_short = reading.wait(limit, stop_, [] { return false; })) {
      return *cut_short;
    }
    return reading.crash().value_or(
        reading.verdict(std::ranges::count(command_.accepting_codes, process.ending()->code) > 0));
  }

 private:
  const TargetCommand& command_;
  const std::atomic<bool>& stop_;
  std::string folder_;
  std::string file_;
  std::vector<std::string> words_;
};

/// Removes the first line that is an answer, and returns whether it accepts. Other lines are just output.
std::optional<bool> take_answer(std::string& out) {
  for (std::size_t begin = 0, end = out.find('\n'); end != std::string::npos;
       begin = end + 1, end = out.find('\n', begin)) {
    std::string_view line = std::string_view(out).substr(begin, end - begin);
    line.remove_suffix(line.ends_with('\r') ? 1 : 0);
    if (line == "accept" || line == "reject") {
      const bool accepts = line == "accept";
      out.erase(begin);
      return accepts;
    }
  }
  return std::nullopt;
}

/// One process for many inputs, started again after a crash or a hang.
class BatchTarget : public Target {
 public:
  BatchTarget(const TargetCommand& command, std::string greeting, const std::atomic<bool>& stop)
      : command_(command), greeting_(std::move(greeting)), stop_(stop) {}
  BatchTarget(const BatchTarget&) = delete;
  BatchTarget& operator=(const BatchTarget&) = delete;

  /// A moment to end by itself lets the program write its coverage data.
  ~BatchTarget() override {
    if (process_) {
      process_->close_input();
      Reading(command_, *process_).wait(Seconds(1), stop_, [] { return false; });
    }
  }

  void prepare(Seconds limit) override { start(limit); }

  Reaction run(std::string_view text, Seconds limit) override {
    // A program may exit once it has answered. The next input is not to blame if it was never read, and
    // which input comes next depends on the number of threads.
    start(limit);
    Reaction reaction = process_ ? exchange(text, limit) : Reaction{Kind::Interrupted};
    if (!process_ && left_before_reading_ && !stop_) {
      // No greeting, which might use up the only answer of the new process.
      process_.emplace(command_.words, std::nullopt);
      reaction = exchange(text, std::max(limit, kStartLimit));
    }
    return reaction;
  }

 private:
  /// Afterwards there is a process, unless the run was interrupted.
  void start(Seconds limit) {
    if (process_ || stop_) {
      return;
    }
    process_.emplace(command_.words, std::nullopt);
    const Reaction first = exchange(greeting_, std::max(limit, kStartLimit));
    if (!process_ && first.kind != Kind::Interrupted) {
      refuse(first);
    }
  }

  Reaction exchange(std::string_view text, Seconds limit) {
    left_before_reading_ = false;
    process_->out().clear();
    process_->err().clear();
    process_->send(fmt::format("{}\n{}", text.size(), text));
    Reading reading(command_, *process_);
    std::optional<bool> answer;
    std::optional<Reaction> reaction =
        reading.wait(limit, stop_, [&] { return (answer = take_answer(process_->out())).has_value(); });
    if (answer) {
      return reading.verdict(*answer);
    }
    if (!reaction) {
      const std::optional<Reaction> crash = reading.crash();
      left_before_reading_ = !crash && process_->has_left_input_unread();
      reaction = crash.value_or(
          reading.reaction(Kind::Crashed, fmt::format("exit code {}", process_->ending()->code)));
    }
    process_.reset();
    return *reaction;
  }

  [[noreturn]] void refuse(const Reaction& reaction) const {
    Diagnostic error =
        diagnose(Code::Usage, {},
                 fmt::format("{} gave no answer to its first input, {}: it {}",
                             ticked(command_.words.front()), ticked(greeting_),
                             reaction.kind == Kind::Hung ? "took too long" : "ended with " + reaction.manner),
                 "with --batch, read a line with a length and then that many bytes; print a line, `accept` "
                 "or `reject`; flush");
    if (!reaction.output.empty()) {
      error.notes.push_back({.text = "it printed " + ticked(reaction.output)});
    }
    throw InputError({std::move(error)});
  }

  const TargetCommand& command_;
  std::string greeting_;
  const std::atomic<bool>& stop_;
  std::optional<Process> process_;
  bool left_before_reading_ = false;  ///< In the last exchange.
};

}  // namespace

std::string TargetCommand::extension() const {
  const auto is_in_name = [](unsigned char character) {
    return is_alphanumeric(character) || character == '.';
  };
  for (const std::string_view word : words) {
    if (const std::size_t at = word.find("@@."); at != std::string_view::npos) {
      const std::string_view rest = word.substr(at + kFileMark.size());
      return {rest.begin(), std::ranges::find_if_not(rest, is_in_name)};
    }
  }
  return "";
}

bool TargetCommand::takes_file() const {
  return std::ranges::any_of(words, [](const std::string& word) { return holds(word, kFileMark); });
}

std::string TargetCommand::replay(const std::string& file, std::size_t size) const {
  std::vector<std::string> quoted = with_file(*this, file);
  std::ranges::transform(quoted, quoted.begin(), shell_word);
  const std::string line = joined(quoted, " ");
  if (is_batch) {
    return fmt::format("{{ echo {}; cat {}; }} | {}", size, shell_word(file), line);
  }
  return takes_file() ? line : fmt::format("{} < {}", line, shell_word(file));
}

std::unique_ptr<Target> make_target(const TargetCommand& command, std::string greeting,
                                    const std::atomic<bool>& stop) {
  if (command.is_batch) {
    return std::make_unique<BatchTarget>(command, std::move(greeting), stop);
  }
  return std::make_unique<SpawningTarget>(command, stop);
}

}  // namespace gramprobe
