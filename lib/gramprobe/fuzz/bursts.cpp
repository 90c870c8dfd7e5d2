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
  if (!burst.answers.empty() && settle(trials, burst, limit)) {
    return trials.size();
  }
  while (made < trials.size()) {
    next_text();
  }
  return hear_again(trials, burst, limit);
}

void BurstJudge::hear_alone(Trial& trial, Seconds limit) {
  trial.outcome = judge_.hear(trial.input.text, trial.input.is_valid(), limit);
  if (is_mishap(trial)) {
    quick_runs_ = 0;
  } else if (quick_runs_ < kQuickRunsFirst) {
    quick_runs_ = trial.outcome.time < kQuickRun ? quick_runs_ + 1 : 0;
  }
}

/// False if an input alone gets another answer than in the burst. Then none of those can be trusted.
bool BurstJudge::settle(std::span<Trial> trials, const Burst& burst, Seconds limit) {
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
    if (is_mishap(trial) || (answer.is_clear && trial.outcome.reaction.kind != answer.kind)) {
      judge_.parser().restart();
      return false;
    }
  }
  has_coped_ = true;
  pace(2 * doubts < trials.size() && time < kBriefBurst);
  return true;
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
  if (std::ranges::none_of(trials, is_mishap)) {
    has_given_up_ = true;
    // What earlier inputs led up to, such as a table that has filled, does not happen in a new process.
    if (burst.mishap && has_coped_ && judge_.takes_bursts()) {
      Trial& trial = trials[burst.mishap->index];
      trial.outcome = judge_.weigh(trial.input.text, trial.input.is_valid(), burst.mishap->reaction, limit);
      trial.outcome.time = trial.outcome.reaction.kind == Reaction::Kind::Hung ? limit : Seconds();
    }
  }
  return trials.size();
}

void BurstJudge::pace(bool was_worth_it) {
  if (!was_worth_it && size_ == kSmallestBurst) {
    quick_runs_ = 0;
  }
  size_ = std::clamp(was_worth_it ? 2 * size_ : size_ / 2, kSmallestBurst, kLargestBurst);
}

}  // namespace gramprobe
