#include "gramprobe/fuzz/target.hpp"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/fuzz/command_line.hpp"
#include "gramprobe/fuzz/message.hpp"
#include "gramprobe/fuzz/process.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {
namespace {

using Clock = std::chrono::steady_clock;
using Kind = Reaction::Kind;

constexpr Seconds kStartLimit{15};

/// How long to wait for output after the verdict, as when it goes through `tee`. A process for each input
/// costs this only if it leaves something running. A batch program costs it for its first answers, and for
/// all of them once it has been late.
constexpr std::chrono::milliseconds kPatienceAfterExit{250};
constexpr std::chrono::milliseconds kPatienceAfterAnswer{30};
constexpr std::uint64_t kAnswersOnProbation = 12;

std::optional<std::string> fault_name(int signal) {
  constexpr std::array<std::pair<int, const char*>, 7> kFaults{{{SIGKILL, "SIGKILL"},
                                                                {SIGSEGV, "SIGSEGV"},
                                                                {SIGABRT, "SIGABRT"},
                                                                {SIGBUS, "SIGBUS"},
                                                                {SIGFPE, "SIGFPE"},
                                                                {SIGILL, "SIGILL"},
                                                                {SIGTRAP, "SIGTRAP"}}};
  const auto* const found = std::ranges::find(kFaults, signal, &std::pair<int, const char*>::first);
  return found == kFaults.end() ? std::nullopt : std::optional<std::string>(found->second);
}

bool has_rejecting_text(const TargetCommand& command, std::string_view output) {
  return std::ranges::any_of(command.rejecting_texts,
                             [&](const std::string& text) { return has_part(output, text); });
}

bool has_skipping_text(const TargetCommand& command, std::string_view output) {
  return command.is_skipping_output && !output.empty() && command.is_skipping_output(output);
}

bool is_read_by_output(const TargetCommand& command) {
  return !command.rejecting_texts.empty() || command.rejects_on_stderr || command.is_skipping_output;
}

OutputSieve sieve_for(const TargetCommand& command) {
  return [&command](std::string_view output) {
    return has_rejecting_text(command, output) || has_skipping_text(command, output) ||
           sanitizer_report(output);
  };
}

/// What one process did with one input.
class Reading {
 public:
  Reading(const TargetCommand& command, Process& process, std::string_view file = {})
      : command_(command), process_(process), file_(file) {}

  [[nodiscard]] Reaction reaction(Kind kind, std::string manner = {}) const {
    return {kind, std::move(manner),
            telling_line(process_.err().empty() ? process_.out() : process_.err(), file_),
            kind == Kind::Crashed ? top_frames(process_.err()) : ""};
  }

  /// `said` is what the exit code or the answer says, and the output may overrule it. A sanitizer lets the
  /// program go on, or exits with 1, as most parsers do to reject.
  [[nodiscard]] Reaction verdict(Kind said) const {
    const std::string& out = process_.out();
    const std::string& err = process_.err();
    if (std::optional<std::string> report = sanitizer_report(err)) {
      return reaction(Kind::Crashed, std::move(*report));
    }
    if (said == Kind::Skipped || has_skipping_text(command_, out) || has_skipping_text(command_, err)) {
      return reaction(Kind::Skipped);
    }
    if (said == Kind::Rejected || has_rejecting_text(command_, out) || has_rejecting_text(command_, err) ||
        (command_.rejects_on_stderr && !err.empty())) {
      return reaction(Kind::Rejected);
    }
    Reaction accepted = reaction(Kind::Accepted);
    accepted.printed = process_.is_out_whole() ? std::optional(out) : std::nullopt;
    return accepted;
  }

  [[nodiscard]] Kind said_by_exit_code() const {
    const int code = process_.ending().value().code;
    if (std::ranges::count(command_.skipping_codes, code) > 0) {
      return Kind::Skipped;
    }
    return std::ranges::count(command_.accepting_codes, code) > 0 ? Kind::Accepted : Kind::Rejected;
  }

  [[nodiscard]] Reaction unanswered_exit() const {
    return reaction(Kind::Crashed, fmt::format("exit code {}", process_.ending().value().code));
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
    } else if (!manner && said_by_exit_code() == Kind::Rejected) {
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
    Process process(words_, command_.takes_file() ? "/dev/null" : file_, sieve_for(command_));
    Reading reading(command_, process, file_);
    if (std::optional<Reaction> cut_short = reading.wait(limit, stop_, [] { return false; })) {
      return *cut_short;
    }
    process.collect(is_read_by_output(command_) ? kPatienceAfterExit : kPatienceAfterAnswer);
    if (std::optional<Reaction> crash = reading.crash()) {
      return *crash;
    }
    Reaction verdict = reading.verdict(reading.said_by_exit_code());
    verdict.exit_code = process.ending()->code;
    return verdict;
  }

 private:
  const TargetCommand& command_;
  const std::atomic<bool>& stop_;
  std::string folder_;
  std::string file_;
  std::vector<std::string> words_;
};

struct AnswerLine {
  Kind kind;
  std::size_t begin;
  std::size_t end;
};

/// The first line that is an answer. Other lines are just output.
std::optional<AnswerLine> find_answer(std::string_view out) {
  constexpr std::array<std::pair<std::string_view, Kind>, 3> kAnswers{
      {{"accept", Kind::Accepted}, {"reject", Kind::Rejected}, {"skip", Kind::Skipped}}};
  for (std::size_t begin = 0, end = out.find('\n'); end != std::string::npos;
       begin = end + 1, end = out.find('\n', begin)) {
    std::string_view line = out.substr(begin, end - begin);
    line.remove_suffix(line.ends_with('\r') ? 1 : 0);
    for (const auto& [word, kind] : kAnswers) {
      if (line == word) {
        return AnswerLine{kind, begin, end + 1};
      }
    }
  }
  return std::nullopt;
}

std::optional<Kind> take_answer(std::string& out) {
  const std::optional<AnswerLine> line = find_answer(out);
  if (!line) {
    return std::nullopt;
  }
  out.erase(line->begin, line->end - line->begin);
  return line->kind;
}

void send_input(std::string_view text, Process& process) {
  process.send(std::to_string(text.size()) + '\n');
  process.send(text);
}

/// One burst, on a batch program that owes no answer.
class BurstRun {
 public:
  BurstRun(const TargetCommand& command, Process& process, Seconds limit, const std::atomic<bool>& stop)
      : command_(command), process_(process), reading_(command, process), limit_(limit), stop_(stop) {}

  Burst run(std::size_t count, const Target::TextSource& next) && {
    const Clock::time_point begin = last_heard_;
    if (!send_all(count, next) || !await_answers()) {
      return broken_off();
    }
    process_.collect({});
    if (std::optional<std::string> report = sanitizer_report(process_.err())) {
      mishap_ = reading_.reaction(Kind::Crashed, std::move(*report));
    }
    if (mishap_ || find_answer(process_.out())) {
      return broken_off();
    }
    answers_.back().is_clear = answers_.back().is_clear && !may_overrule(process_.out());
    // Nothing tells which input a line on standard error belongs to, or a delay while inputs were made.
    if ((is_read_by_output(command_) && !process_.err().empty()) || Clock::now() - begin > limit_) {
      std::ranges::for_each(answers_, [](Burst::Answer& answer) { answer.is_clear = false; });
    }
    return {std::move(answers_)};
  }

 private:
  /// Enough to make the system calls a small part of the time.
  static constexpr std::size_t kInputsOfAWrite = 16;

  /// A pipe takes so much at once. A parser may count on one read to get all of an input that small.
  static constexpr std::size_t kMostBytesInFlight = 24'000;

  [[nodiscard]] std::size_t sent() const { return bytes_before_.size() - 1; }

  bool send_all(std::size_t count, const Target::TextSource& next) {
    while (sent() < count) {
      const std::string_view text = next();
      const std::size_t bytes = bytes_before_.back() + text.size();
      if (bytes - bytes_before_[answers_.size()] > kMostBytesInFlight && !await_answers()) {
        return false;
      }
      send_input(text, process_);
      bytes_before_.push_back(bytes);
      if (sent() % kInputsOfAWrite == 0) {
        process_.wait({});
        take_answers();
      }
    }
    return true;
  }

  bool await_answers() {
    while (answers_.size() < sent()) {
      bool has_more = false;
      mishap_ = reading_.wait(limit_, stop_, [&] { return has_more = take_answers(); });
      if (!has_more) {
        mishap_ = mishap_ ? mishap_ : death();
        return false;
      }
    }
    return true;
  }

  /// Of a process that has ended. An exit with 0 may well have come after an answer, which is allowed.
  std::optional<Reaction> death() {
    process_.collect(kPatienceAfterAnswer);
    if (std::optional<Reaction> crash = reading_.crash()) {
      return crash;
    }
    const bool has_failed = process_.ending()->code != 0 && reading_.said_by_exit_code() == Kind::Rejected;
    return has_failed ? std::optional(reading_.unanswered_exit()) : std::nullopt;
  }

  /// True if there were any. What stands between two answers may be about either input.
  bool take_answers() {
    const std::size_t before = answers_.size();
    const Clock::time_point now = Clock::now();
    std::string_view rest = process_.out();
    for (std::optional<AnswerLine> line; answers_.size() < sent() && (line = find_answer(rest));
         rest.remove_prefix(line->end)) {
      const bool is_clear = !may_overrule(rest.substr(0, line->begin));
      if (!is_clear && !answers_.empty()) {
        answers_.back().is_clear = false;
      }
      answers_.push_back({line->kind, now - std::exchange(last_heard_, now), is_clear});
    }
    process_.out().erase(0, process_.out().size() - rest.size());
    return answers_.size() > before;
  }

  [[nodiscard]] bool may_overrule(std::string_view output) const {
    return has_rejecting_text(command_, output) || has_skipping_text(command_, output);
  }

  Burst broken_off() {
    if (!mishap_ || mishap_->kind == Kind::Interrupted) {
      return {};
    }
    return {.mishap = Burst::Mishap{std::min(answers_.size(), sent() - 1), std::move(*mishap_)}};
  }

  const TargetCommand& command_;
  Process& process_;
  Reading reading_;
  Seconds limit_;
  const std::atomic<bool>& stop_;
  std::vector<std::size_t> bytes_before_{0};  ///< Each input that was sent, and the next.
  std::vector<Burst::Answer> answers_;
  std::optional<Reaction> mishap_;
  Clock::time_point last_heard_ = Clock::now();
};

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
      is_irregular_ = true;
      // No greeting, which might use up the only answer of the new process.
      process_.emplace(command_.words, std::nullopt, sieve_for(command_));
      reaction = exchange(text, std::max(limit, kStartLimit));
    }
    return reaction;
  }

  [[nodiscard]] bool takes_bursts() const override {
    return !is_irregular_ && (!is_read_by_output(command_) || (!is_late_ && answers_ > kAnswersOnProbation));
  }

  Burst run_burst(std::size_t count, const TextSource& next, Seconds limit) override {
    start(limit);
    if (!process_) {
      return {};
    }
    drop_leftovers();
    Burst burst = takes_bursts() ? BurstRun(command_, *process_, limit, stop_).run(count, next) : Burst();
    if (burst.answers.empty()) {
      restart();
    }
    return burst;
  }

  void restart() override { process_.reset(); }

 private:
  void drop_leftovers() {
    is_late_ = process_->collect({}) || is_late_;
    is_irregular_ = is_irregular_ || find_answer(process_->out());
    process_->clear_output();
  }

  /// Afterwards there is a process, unless the run was interrupted.
  void start(Seconds limit) {
    if (process_ || stop_) {
      return;
    }
    process_.emplace(command_.words, std::nullopt, sieve_for(command_));
    const Reaction first = exchange(greeting_, std::max(limit, kStartLimit));
    if (!process_ && first.kind != Kind::Interrupted) {
      refuse(first);
    }
  }

  Reaction exchange(std::string_view text, Seconds limit) {
    left_before_reading_ = false;
    drop_leftovers();
    send_input(text, *process_);
    Reading reading(command_, *process_);
    std::optional<Kind> answer;
    std::optional<Reaction> reaction =
        reading.wait(limit, stop_, [&] { return (answer = take_answer(process_->out())).has_value(); });
    if (answer) {
      collect_rest();
      reaction = reading.verdict(*answer);
      // A sanitizer reports each place once in a process, so after a crash there must be a new one.
      if (reaction->kind != Kind::Crashed) {
        return *reaction;
      }
    } else if (!reaction) {
      reaction = read_ending(reading);
    }
    process_.reset();
    return *reaction;
  }

  void collect_rest() {
    process_->collect({});
    if (is_read_by_output(command_) && (is_late_ || ++answers_ <= kAnswersOnProbation)) {
      is_late_ = process_->collect(kPatienceAfterAnswer) || is_late_;
    }
  }

  /// Of a process that has ended with no answer.
  Reaction read_ending(const Reading& reading) {
    process_->collect(kPatienceAfterAnswer);
    if (std::optional<Reaction> crash = reading.crash()) {
      return *crash;
    }
    left_before_reading_ = process_->has_left_input_unread();
    return reading.said_by_exit_code() == Kind::Skipped ? reading.reaction(Kind::Skipped)
                                                        : reading.unanswered_exit();
  }

  [[noreturn]] void refuse(const Reaction& reaction) const {
    Diagnostic error =
        diagnose(Code::Usage, {},
                 fmt::format("{} gave no answer to its first input, {}: it {}",
                             ticked(command_.words.front()), ticked(greeting_),
                             reaction.kind == Kind::Hung ? "took too long" : "ended with " + reaction.manner),
                 "with --batch, read a line with a length and then that many bytes; print a line, `accept`, "
                 "`reject` or `skip`; flush");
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
  bool is_late_ = false;              ///< It has printed something after an answer.
  bool is_irregular_ = false;         ///< It has answered twice, or left after an answer.
  std::uint64_t answers_ = 0;
};

}  // namespace

std::unique_ptr<Target> make_target(const TargetCommand& command, std::string greeting,
                                    const std::atomic<bool>& stop) {
  if (command.is_batch) {
    return std::make_unique<BatchTarget>(command, std::move(greeting), stop);
  }
  return std::make_unique<SpawningTarget>(command, stop);
}

}  // namespace gramprobe
