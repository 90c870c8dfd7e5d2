/// Putting each failing input down to a cause.
///
/// The known causes are taken out of the input first. If it then passes, they are to blame, at the cost of
/// one run. If it still fails, there is a bug behind the bug: it is shrunk with its symptom kept and the
/// known causes kept out, and then blamed (examiner.hpp). An invalid input has one error, so there the site
/// of that error stands for the cause.
#pragma once

#include <map>

#include "gramprobe/fuzz/examiner.hpp"

namespace gramprobe {

/// A shrunk input and what it was blamed on. A baseline keeps these.
struct FuzzExample {
  std::string text{};
  std::string subject{};
  std::vector<std::string> sharers{};  ///< Their names.
};

struct FuzzFinding {
  Outcome outcome{};
  std::string text{};  ///< The shortest example.
  Blame blame{};       ///< Of that.
  bool is_valid = true;
  bool is_repeatable = true;
  bool is_accepted = false;  ///< By a baseline.
  std::uint64_t inputs = 0;  ///< The failures that were put down to it.

  /// Those that taught something about the cause, each with its number among all examples of the run.
  std::map<std::size_t, FuzzExample> examples{};

  [[nodiscard]] const Symptom& symptom() const { return *outcome.symptom; }
};

/// Its const members are safe to use from several threads at once.
class Triage {
 public:
  /// Keeps a reference to `generator`.
  Triage(const Generator& generator, Bench bench);

  /// The trial must have failed.
  void examine(const Trial& trial);

  /// For a failure that there is no time for.
  void pass_over(const Trial& trial) { ++unexamined_[*trial.outcome.symptom]; }

  /// Learns the cause of a baseline's example, which has failed again, and accepts it unless it has changed.
  void recall(const Trial& trial, const FuzzExample& example);

  /// Takes the known causes out of an input that is yet to be sent; or only those that hang.
  void keep_out(TestInput& input, bool only_hangs) const;

  /// Whether this very failure has been blamed.
  [[nodiscard]] bool knows(const Trial& trial) const { return cause_of(trial).has_value(); }

  [[nodiscard]] bool has_hang() const { return !hangs_.empty(); }

  /// Those that no baseline accepts.
  [[nodiscard]] std::size_t new_findings() const;

  [[nodiscard]] std::vector<FuzzFinding> findings() const;
  [[nodiscard]] const std::map<Symptom, std::uint64_t>& unexamined() const { return unexamined_; }

 private:
  using Known = Examiner::Known;

  /// Says yes the 8th, 64th, 512th… time that it is asked.
  class Backoff {
   public:
    bool is_due();

   private:
    using Known = Examiner::Known;

    std::uint64_t asked_ = 1;
  };

  struct Cause {
    FuzzFinding finding{};
    std::set<Symptom> symptoms{};
    std::set<std::string> keys{};
    std::set<std::string> texts{};  ///< That have been blamed.
    Backoff audit{};
  };

  /// Of one symptom: the runs that were spent on failures that turned out to have a known cause.
  struct Waste {
    std::uint64_t runs = 0;
    Backoff backoff{};
  };

  [[nodiscard]] std::optional<CauseId> cause_of(const Trial& shrunk) const;
  [[nodiscard]] std::optional<CauseId> cause_with(const Symptom& symptom, const std::string& key) const;
  [[nodiscard]] std::optional<CauseId> cause_at_site(const Symptom& symptom, const std::string& text) const;
  [[nodiscard]] std::optional<CauseId> cause_by_guess(const Symptom& symptom, const TestInput& input) const;
  [[nodiscard]] std::optional<CauseId> cause_like(const Symptom& symptom, const Blame& blame) const;

  std::optional<Trial> cured(const Trial& trial, std::set<CauseId>& met);
  void put_down_to(const std::set<CauseId>& met, const Trial& trial);

  /// Counts the failure, one way or another. True if that taught a new pattern.
  bool learn(const Trial& trial, Known known);
  std::optional<CauseId> investigate(const Trial& trial, Known known);
  std::optional<CauseId> investigate_invalid(const Trial& trial);
  std::optional<Trial> shrink(const Trial& trial, Known known, Seconds limit,
                              const Examiner::Filter& is_allowed = {});
  void add_site(CauseId cause, const std::string& text);
  CauseId file(const Trial& shrunk, std::optional<Blame> blamed = {});

  Drafter drafter_;
  KnownPatterns patterns_;
  Examiner examiner_;
  IdVector<CauseId, Cause> causes_;
  std::set<CauseId> hangs_;
  std::map<Symptom, Waste> waste_;
  std::map<Symptom, std::uint64_t> unexamined_;
  std::uint64_t failures_ = 0;
  std::size_t examples_ = 0;
};

}  // namespace gramprobe
