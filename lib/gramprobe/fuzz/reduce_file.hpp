/// Cutting down a user's file on which a program fails, so that it still fails in the same way.
///
/// The same way is the same `Symptom` (judge.hpp) and exit code. But `fuzz` leaves out of a message all words
/// that its input holds, and a real file holds most words. So here a word may only go from the message when
/// it has gone from the input, and none may come.
#pragma once

#include <mutex>

#include "gramprobe/fuzz/judge.hpp"

namespace gramprobe {

/// What `reduce_text` asks, for a program. Safe to use from several threads at once.
class FailureTest {
 public:
  enum class Kind : bool {
    SameFailure,
    Script,  ///< A text is interesting if the program accepts it.
  };

  struct Options {
    Kind kind = Kind::SameFailure;
    std::optional<Seconds> hang_limit{};
    Deadline deadline{};
  };

  /// Runs the program on `text`. Keeps references to the first two.
  FailureTest(const Oracle& oracle, const std::string& text, TargetMaker program, Options options);

  [[nodiscard]] Validity validity() const { return validity_; }

  /// On the first text. It is `Interrupted` too if the deadline came first.
  [[nodiscard]] const Reaction& reaction() const { return first_; }
  [[nodiscard]] Seconds hang_limit() const { return limit_; }

  /// Whether the first text is interesting. To reject it is to fail, since the grammar may be the one at
  /// fault.
  [[nodiscard]] bool holds() const;

  /// The failure is that the program accepts it, so the text must stay invalid.
  [[nodiscard]] bool needs_invalid() const;

  [[nodiscard]] bool is_interesting(const std::string& text);

 private:
  Reaction run(const std::string& text);
  [[nodiscard]] bool is_worded_alike(const Reaction& reaction, const std::string& text) const;

  const std::string& text_;
  TargetMaker program_;
  Options options_;
  Validity validity_;
  Seconds limit_;
  Reaction first_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Target>> idle_;
};

}  // namespace gramprobe
