#include "gramprobe/fuzz/bursts.hpp"

#include <algorithm>

namespace gramprobe {
namespace {

constexpr std::size_t kSmallestBurst = 4;
constexpr std::size_t kLargestBurst = 256;  ///< The wait for its last answers is then a small part of it.

/// Before a burst is tried. If the smallest ones keep failing, they add an eighth to the runs.
constexpr std::size_t kQuickRunsFirst = 32;

constexpr Seconds kQuickRun{0.005};     ///< A slower parser would gain less than a hundredth.
constexpr Seconds kBriefBurst{0.05};    ///< Half the least limit of a hang, which a whole burst must keep.
constexpr Seconds kFirstBurstLimit{1};  ///< A parser that drops what it has read ahead would wait for ever.

bool is_mishap(const Trial& trial) {
  return trial.outcome.reaction.kind == Reaction::Kind::Crashed ||
         trial.outcome.reaction.kind == Reaction::Kind::Hung;
}

bool acquits(const Burst::Answer& answer, const TestInput& input) {
  return answer.is_clear &&
         answer.kind != (input.is_valid() ? Reaction::Kind::Rejected : Reaction::Kind::Accepted);
}

}  // namespace

BurstJudge::BurstJudge(Judge& judge, std::function<bool()> must_stop)
    : judge_(judge), must_stop_(std::move(must_stop)), size_(kSmallestBurst) {}

std::size_t BurstJudge::room() const {
  return !has_given_up_ && quick_runs_ >= kQuickRunsFirst && judge_.takes_bursts() ? size_ : 1;
}

std::size_t BurstJudge::hear(std::span<Trial> trials, const InputMaker& make, Seconds limit) {
  std::size_t made = 0;
  const auto next_text = [&]() -> std::string_view {
    trials[made] = {make(made)};
    return trials[made++].input.text;
  };
  if (trials.size() == 1) {
    next_text();
    hear_alone(trials.front(), limit);
    return 1;
  }
  const Burst burst = judge_.parser().run_burst(trials.size(), next_text,
                                                has_coped_ ? limit : std::min(limit, kFirstBurstLimit));
  while (made < trials.size()) {
    next_text();
  }
  const std::size_t settled = burst.answers.empty() ? 0 : settle(trials, burst, limit);
  return settled == trials.size() ? settled : settled + hear_again(trials.subspan(settled), burst, limit);
}

void BurstJudge::hear_alone(Trial& trial, Seconds limit) {
  trial.outcome = judge_.hear(trial.input.text, trial.input.is_valid(), limit);
  if (is_mishap(trial)) {
    quick_runs_ = 0;
  } else if (quick_runs_ < kQuickRunsFirst) {
    quick_runs_ = trial.outcome.time < kQuickRun ? quick_runs_ + 1 : 0;
  }
}

/// Returns how many are settled. If an input alone gets another answer than in the burst, no later answer can
/// be trusted; nor an earlier one, unless the parser has coped with a burst before.
std::size_t BurstJudge::settle(std::span<Trial> trials, const Burst& burst, Seconds limit) {
  std::size_t doubts = 0;
  Seconds time{};
  for (std::size_t index = 0; index < trials.size(); ++index) {
    const Burst::Answer& answer = burst.answers[index];
    Trial& trial = trials[index];
    time += answer.time;
    if (acquits(answer, trial.input)) {
      trial.outcome.reaction.kind = answer.kind;
      trial.outcome.time = answer.time;
      continue;
    }
    ++doubts;
    hear_alone(trial, limit);
    if (answer.is_clear && !is_mishap(trial) && trial.outcome.reaction.kind != answer.kind) {
      keep(trial, {answer.kind}, limit);
      judge_.parser().restart();
      has_given_up_ = true;
      return has_coped_ ? index + 1 : 0;
    }
  }
  has_coped_ = true;
  pace(2 * doubts < trials.size() && time < kBriefBurst);
  return trials.size();
}

std::size_t BurstJudge::hear_again(std::span<Trial> trials, const Burst& burst, Seconds limit) {
  pace(false);
  for (Trial& trial : trials) {
    trial.outcome = {};
  }
  for (std::size_t index = 0; index < trials.size(); ++index) {
    if (must_stop_()) {
      return index;
    }
    hear_alone(trials[index], limit);
    if (trials[index].outcome.reaction.kind == Reaction::Kind::Hung) {
      has_given_up_ = true;  // A burst makes each hang cost twice.
      return index + 1;
    }
  }
  const bool has_recurred = std::ranges::any_of(trials, [&](const Trial& trial) {
    return is_mishap(trial) &&
           (!burst.mishap || trial.outcome.reaction.manner == burst.mishap->reaction.manner);
  });
  if (!has_recurred) {
    has_given_up_ = true;
    if (burst.mishap && has_coped_ && judge_.takes_bursts() && !is_mishap(trials[burst.mishap->index])) {
      keep(trials[burst.mishap->index], burst.mishap->reaction, limit);
    }
  }
  return trials.size();
}

/// For a failure in a burst that did not recur. What earlier inputs led up to, such as a table that has
/// filled, need not happen again.
void BurstJudge::keep(Trial& trial, const Reaction& reaction, Seconds limit) {
  trial.outcome = judge_.weigh(trial.input.text, trial.input.is_valid(), reaction, limit);
  trial.outcome.time = reaction.kind == Reaction::Kind::Hung ? limit : Seconds();
}

void BurstJudge::pace(bool was_worth_it) {
  if (!was_worth_it && size_ == kSmallestBurst) {
    quick_runs_ = 0;
  }
  size_ = std::clamp(was_worth_it ? 2 * size_ : size_ / 2, kSmallestBurst, kLargestBurst);
}

}  // namespace gramprobe
