#include "gramprobe/base/budget.hpp"

#include <algorithm>

namespace gramprobe {

bool has_passed(const Deadline& deadline) {
  return deadline && std::chrono::steady_clock::now() >= *deadline;
}

Budget Budget::slice(std::uint64_t steps) const {
  return Budget(std::min(steps, remaining()), deadline_);
}

bool Budget::look_at_limits() {
  constexpr std::uint64_t kStepsBetweenLooks = 1U << 14U;
  exhausted_ = exhausted_ || spent_ > limit_ || has_passed(deadline_);
  next_look_ = exhausted_ ? 0 : spent_ + std::min(kStepsBetweenLooks, limit_ - spent_);
  return !exhausted_;
}

std::uint64_t Effort::scaled(std::uint64_t steps) const {
  constexpr double kMostSteps = 0x1p62;
  return static_cast<std::uint64_t>(
      std::clamp(static_cast<double>(steps) * scale.value_or(1), 1.0, kMostSteps));
}

Budget Effort::budget(std::uint64_t default_steps) const {
  return Budget(runs_to_deadline() ? Budget::kUnlimited : scaled(default_steps), deadline);
}

Effort Effort::bounded(double share) const {
  Effort part = *this;
  part.scale = scale.value_or(1) * share;
  return part;
}

Effort Effort::first_of(std::size_t parts) const {
  Effort part = *this;
  if (deadline) {
    const auto now = std::chrono::steady_clock::now();
    part.deadline = now + (*deadline - now) / static_cast<std::int64_t>(parts);
  }
  return part;
}

}  // namespace gramprobe
