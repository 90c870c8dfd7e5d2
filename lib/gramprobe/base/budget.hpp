/// Limits on searches.
///
/// Work is counted in steps, not seconds, so one seed gives one result on any machine. A deadline is the
/// exception that the user asks for with `--timeout`.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

namespace gramprobe {

using Deadline = std::optional<std::chrono::steady_clock::time_point>;

[[nodiscard]] bool has_passed(const Deadline& deadline);

/// Steps left for one search on one thread.
class Budget {
 public:
  static constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

  explicit Budget(std::uint64_t steps = kUnlimited, Deadline deadline = {})
      : limit_(steps), deadline_(deadline) {}

  /// Charges for work. False once the steps or the time are used up, and from then on.
  bool spend(std::uint64_t steps = 1) {
    spent_ += steps;
    return spent_ < next_look_ || look_at_limits();
  }

  [[nodiscard]] bool exhausted() const { return exhausted_; }
  [[nodiscard]] std::uint64_t spent() const { return spent_; }
  [[nodiscard]] std::uint64_t remaining() const { return exhausted_ ? 0 : limit_ - spent_; }

  /// A budget of at most `steps` whose work is not charged here. For one whose work is, see `BudgetShare`.
  [[nodiscard]] Budget slice(std::uint64_t steps) const;

 private:
  bool look_at_limits();

  std::uint64_t limit_;
  Deadline deadline_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_look_ = 0;  ///< The clock is slow to read, so it is read only now and then.
  bool exhausted_ = false;
};

/// At most `steps` of a budget, for a part of the work. What was spent is charged to the parent when the
/// share goes out of scope, and not before.
class BudgetShare : public Budget {
 public:
  BudgetShare(Budget& parent, std::uint64_t steps) : Budget(parent.slice(steps)), parent_(parent) {}
  BudgetShare(const BudgetShare&) = delete;
  BudgetShare& operator=(const BudgetShare&) = delete;
  ~BudgetShare() { parent_.spend(spent()); }

 private:
  Budget& parent_;
};

/// How hard the user asked us to try: `--seed`, `--effort`, `--timeout` and `--jobs`.
struct Effort {
  std::uint64_t seed = 1;
  std::optional<double> scale{};  ///< Multiplies every default budget.
  Deadline deadline{};
  unsigned jobs = 1;

  /// True with a deadline and no scale: searches then go on until they have an answer or the time is up.
  [[nodiscard]] bool runs_to_deadline() const { return deadline && !scale; }

  /// `steps` times the scale, for work that must stay bounded even when there is time left.
  [[nodiscard]] std::uint64_t scaled(std::uint64_t steps) const;

  /// The budget of a search that gets `default_steps` at effort 1.
  [[nodiscard]] Budget budget(std::uint64_t default_steps) const;

  /// `share` of this effort, counted in steps: it never runs to the deadline, and still stops there.
  [[nodiscard]] Effort bounded(double share = 1) const;

  /// The effort for the first of `parts` searches, which must not use up the time of all.
  [[nodiscard]] Effort first_of(std::size_t parts) const;
};

}  // namespace gramprobe
