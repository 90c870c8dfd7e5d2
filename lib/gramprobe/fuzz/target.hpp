/// The parser under test: text goes in, and a reaction comes out.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gramprobe {

using Seconds = std::chrono::duration<double>;

struct Reaction {
  enum class Kind : std::uint8_t {
    Accepted,
    Rejected,
    Skipped,  ///< It gave no verdict on the syntax.
    Crashed,
    Hung,
    Interrupted,  ///< By the user; it says nothing about the parser.
  };

  Kind kind = Kind::Accepted;
  std::string manner{};  ///< Of a crash: "SIGSEGV", "AddressSanitizer: stack-overflow".
  std::string output{};  ///< The line that says most, of those that the parser printed.
  std::string frames{};  ///< Of a crash; see `top_frames`.
  std::optional<std::string>
      printed{};                   ///< If it accepted: all its standard output, unless that was a flood.
  std::optional<int> exit_code{};  ///< With a verdict, unless it came by the batch protocol.

  [[nodiscard]] bool is_verdict() const { return kind == Kind::Accepted || kind == Kind::Rejected; }
};

/// What came of inputs that were sent without waiting for each answer; see bursts.hpp.
struct Burst {
  struct Answer {
    Reaction::Kind kind = Reaction::Kind::Accepted;
    Seconds time{};        ///< Since the answer before it was seen.
    bool is_clear = true;  ///< If not, output or a delay that may be this input's could overrule it.
  };

  struct Mishap {
    std::size_t index = 0;  ///< Of the first input with no answer, or else the last.
    Reaction reaction{};    ///< A crash or a hang.
  };

  std::vector<Answer> answers{};  ///< One for each input; or none, and the program has been stopped.
  std::optional<Mishap> mishap{};
};

/// Each thread has its own.
class Target {
 public:
  virtual ~Target() = default;

  /// Does now what the next run would have to do first, so that the run's time is the input's alone.
  virtual void prepare(Seconds /*limit*/) {}
  virtual Reaction run(std::string_view text, Seconds limit) = 0;

  /// The next two are only for a target that says yes.
  [[nodiscard]] virtual bool takes_bursts() const { return false; }

  /// Each text must last until the next is asked for. `limit` is for each answer.
  using TextSource = std::function<std::string_view()>;
  virtual Burst run_burst(std::size_t /*count*/, const TextSource& /*next*/, Seconds /*limit*/) { return {}; }

  /// The next input goes to a new process.
  virtual void restart() {}
};

/// A program, and how to read its verdict.
struct TargetCommand {
  std::vector<std::string> words{};  ///< `@@` stands for a file that holds the input.

  /// One process reads many inputs, each as its length in bytes, a line break and the bytes. It answers each
  /// with a line, `accept`, `reject` or `skip`.
  bool is_batch = false;

  std::vector<int> accepting_codes{0};
  std::vector<int> crashing_codes{};
  std::vector<std::string> rejecting_texts{};  ///< Any of these in the output is a rejection.
  bool rejects_on_stderr = false;
  std::vector<int> skipping_codes{};
  std::function<bool(std::string_view)> is_skipping_output{};  ///< May be empty.

  [[nodiscard]] bool takes_file() const;

  /// `.c` if the file is written as `@@.c`.
  [[nodiscard]] std::string extension() const;

  /// A line for a POSIX shell that gives the program a saved input of `size` bytes.
  [[nodiscard]] std::string replay(const std::string& file, std::size_t size) const;
};

/// The words of a command line, split at blanks outside quotes as a shell would, with nothing expanded.
/// Throws `InputError` if a quote is not closed.
[[nodiscard]] std::vector<std::string> command_words(std::string_view line);

/// Keeps references to both. A run ends early once `stop` is set. Runs throw `InputError` if the program
/// cannot be started, or does not speak the batch protocol; a batch program is first sent `greeting`, a valid
/// input, so that its start does not count as a hang.
[[nodiscard]] std::unique_ptr<Target> make_target(const TargetCommand& command, std::string greeting,
                                                  const std::atomic<bool>& stop);

}  // namespace gramprobe
