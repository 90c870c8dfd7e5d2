#include "gramprobe/fuzz/fuzz.hpp"

#include <deque>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/fuzz/bursts.hpp"
#include "gramprobe/fuzz/reduce.hpp"

namespace gramprobe {
namespace {

using Clock = std::chrono::steady_clock;
using End = FuzzResult::End;
using Kind = Reaction::Kind;

constexpr std::uint64_t kFirstRound = 64;     ///< Short, so that a wrong command line shows at once.
constexpr std::uint64_t kLongestRound = 256;  ///< Failures are looked at only between rounds.

/// A hang costs a whole time limit, so a run ends after so many, and one more for every so many inputs.
constexpr std::uint64_t kMostHangs = 20;
constexpr std::uint64_t kInputsForAHang = 50;

/// One input in so many keeps the known causes, since a pattern may cover inputs that show another bug.
constexpr std::uint64_t kUncuredOdds = 4;

constexpr Seconds kUsualHangLimit{2};
constexpr Seconds kFirstRunLimit{10};     ///< The first run pays for cold caches.
constexpr Seconds kLeastShortLimit{0.1};  ///< Below this, a busy machine looks like a hang.
constexpr Seconds kProgressInterval{0.2};
constexpr std::chrono::seconds kShrinkingGrace{10};  ///< Past the deadline, for a late find.

class Campaign {
 public:
  Campaign(const FuzzInputs& inputs, const Contest& contest, const FuzzOptions& options,
           const std::atomic<bool>& stop)
      : inputs_(inputs), oracle_(inputs.generator().oracle()), options_(options), stop_(stop) {
    while (judges_.size() < std::min<std::uint64_t>(options.effort.jobs, kLongestRound)) {
      senders_.emplace_back(judges_.emplace_back(oracle_, contest), [this] { return is_out_of_time(); });
    }
  }

  FuzzResult run() {
    const Shard shard = options_.shard;
    const std::uint64_t total =
        (options_.count / shard.count) + (shard.index < options_.count % shard.count ? 1 : 0);
    const Trial first = calibrate();
    triage_.emplace(inputs_.generator(),
                    Bench{judges_.front(), [this] { return must_stop_examining(); },
                          [this] { return short_limit(); }, result_.hang_limit, options_.effort});
    std::ranges::for_each(options_.past, [&](const PastFailure& past) { replay(past); });
    for (std::uint64_t done = 0; done < total && goes_on();) {
      const std::uint64_t size = std::min({std::max(done, kFirstRound), kLongestRound, total - done});
      std::vector<Trial> trials = run_round(done, size);
      std::ranges::for_each(trials, [&](const Trial& trial) { tally(trial); });
      if (done == 0) {
        result_.end = look_for_indifference(first, trials);
      }
      done += trials.size();
      examine_all(trials);
    }
    // Only now, so that what an earlier run has left behind does not change the course of this one.
    for (const Trial& trial : still_failing_) {
      if (!triage_->knows(trial)) {
        triage_->examine(trial);
      }
    }
    if (first.outcome.symptom && triage_->new_findings() == 0) {
      triage_->examine(first);
    }
    result_.end = stop_ ? End::Interrupted : result_.end;
    result_.findings = triage_->findings();
    result_.unexamined = triage_->unexamined();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool must_stop_examining() const {
    const Deadline& deadline = options_.effort.deadline;
    return stop_ || (deadline && has_passed(*deadline + kShrinkingGrace));
  }

  [[nodiscard]] bool is_out_of_time() const { return stop_ || has_passed(options_.effort.deadline); }
  [[nodiscard]] bool goes_on() const { return result_.end == End::Finished && !is_out_of_time(); }

  /// Enough for any answer so far. Timing out at this limit is not yet a hang, but much cheaper.
  [[nodiscard]] Seconds short_limit() const {
    return std::min(result_.hang_limit, std::max(kLeastShortLimit, 4 * slowest_));
  }

  static Trial attempt(Judge& judge, TestInput input, Seconds limit) {
    Outcome outcome = judge.hear(input.text, input.is_valid(), limit);
    return {std::move(input), std::move(outcome)};
  }

  static Kind kind_of(const Trial& trial) { return trial.outcome.reaction.kind; }

  /// The first run pays for cold caches, so the second is the one that is timed.
  Trial calibrate() {
    const Seconds limit = options_.hang_limit.value_or(kFirstRunLimit);
    Trial trial = attempt(judges_.front(), inputs_.simplest(), limit);
    if (kind_of(trial) != Kind::Hung) {
      trial = attempt(judges_.front(), inputs_.simplest(), limit);
      slowest_ = trial.outcome.time;
    }
    result_.hang_limit = options_.hang_limit.value_or(std::max(kUsualHangLimit, 10 * slowest_));
    return trial;
  }

  /// Its label is worked out afresh, since the grammar may have changed.
  void replay(const PastFailure& past) {
    const Validity validity = oracle_.judge_text(past.example.text);
    if (validity == Validity::Unknown || is_out_of_time()) {
      return;
    }
    const Trial trial =
        attempt(judges_.front(), labelled(oracle_, past.example.text, validity == Validity::Valid),
                result_.hang_limit);
    if (!trial.outcome.symptom) {
      if (kind_of(trial) != Kind::Interrupted) {
        result_.fixed.push_back(past);
      }
    } else if (past.file.empty() && trial.outcome.symptom->failure == past.failure) {
      triage_->recall(trial, past.example);
    } else {
      still_failing_.push_back(trial);
    }
  }

  [[nodiscard]] TestInput input_at(std::uint64_t index) const {
    const std::uint64_t number = (index * options_.shard.count) + options_.shard.index;
    TestInput input = inputs_.at(number);
    triage_->keep_out(input, Random(0, number).one_in(kUncuredOdds));
    return input;
  }

  /// A hang ends the round, since more of them would each cost the whole limit.
  std::vector<Trial> run_round(std::uint64_t first, std::uint64_t size) {
    std::vector<Trial> trials(size);
    for (std::size_t index = 0; index < trials.size() && !is_out_of_time();) {
      const Seconds limit = triage_->has_hang() ? short_limit() : result_.hang_limit;
      const std::size_t end = send_until_timeout(first, index, limit, trials);
      for (; index < std::min(end, trials.size()); ++index) {
        if (kind_of(trials[index]) == Kind::Hung && hangs_alone(trials[index], limit)) {
          trials.resize(index + 1);
        }
      }
    }
    std::erase_if(trials, [](const Trial& trial) { return kind_of(trial) == Kind::Interrupted; });
    return trials;
  }

  /// Fills in the round's trials from `begin` on, without a gap, and returns where it stopped.
  std::size_t send_until_timeout(std::uint64_t first, std::size_t begin, Seconds limit,
                                 std::vector<Trial>& trials) {
    std::atomic<std::size_t> next = begin;
    std::atomic<bool> has_timed_out = false;
    std::vector<std::size_t> gaps(senders_.size(), trials.size());
    const std::size_t fair_share = std::max<std::size_t>(trials.size() / senders_.size(), 1);
    parallel_for(senders_.size(), options_.effort.jobs, [&](std::size_t worker) {
      while (!has_timed_out && !is_out_of_time()) {
        const std::size_t room = std::min(senders_[worker].room(), fair_share);
        const std::size_t index = next.fetch_add(room);
        if (index >= trials.size()) {
          break;
        }
        const std::span<Trial> share =
            std::span(trials).subspan(index, std::min(room, trials.size() - index));
        const std::size_t heard = senders_[worker].hear(
            share, [&](std::size_t offset) { return input_at(first + index + offset); }, limit);
        gaps[worker] = heard < share.size() ? index + heard : trials.size();
        if (std::ranges::count(share, Kind::Hung, kind_of) > 0) {
          has_timed_out = true;
        }
        if (worker == 0 && Clock::now() - last_progress_ > kProgressInterval) {
          show_progress(false, index);
        }
      }
    });
    return std::min<std::size_t>(next, std::ranges::min(gaps));
  }

  /// Parsers that share too few cores slow each other down, so a timeout counts only when the input had the
  /// machine to itself. Triage gives it the whole limit if it may be a new hang. Updates the trial.
  bool hangs_alone(Trial& trial, Seconds limit) {
    if (judges_.size() > 1) {
      trial = attempt(judges_.front(), std::move(trial.input), limit);
    }
    if (kind_of(trial) != Kind::Hung) {
      slowest_ = std::max(slowest_, trial.outcome.time);
    }
    return kind_of(trial) == Kind::Hung;
  }

  void tally(const Trial& trial) {
    ++(trial.input.is_valid() ? result_.valid : result_.invalid);
    result_.skipped += kind_of(trial) == Kind::Skipped ? 1U : 0U;
    hangs_ += kind_of(trial) == Kind::Hung ? 1U : 0U;
    if (trial.outcome.reaction.is_verdict()) {
      times_.push_back(trial.outcome.time);
    }
  }

  [[nodiscard]] End look_for_indifference(const Trial& first, const std::vector<Trial>& trials) const {
    constexpr std::uint64_t kEnough = 4;
    const Kind kind = kind_of(first);
    if (!std::ranges::all_of(trials, [&](const Trial& trial) { return kind_of(trial) == kind; })) {
      return End::Finished;
    }
    if (kind == Kind::Accepted && result_.invalid >= kEnough) {
      return End::AcceptsEverything;
    }
    if (kind == Kind::Rejected && result_.valid >= kEnough) {
      return End::RejectsEverything;
    }
    const bool is_silent =
        (kind == Kind::Crashed && trials.size() >= kEnough) || (kind == Kind::Hung && !trials.empty());
    return is_silent ? End::NeverAnswers : End::Finished;
  }

  void examine_all(std::vector<Trial>& trials) {
    show_progress(false);
    note_slowest();
    std::erase_if(trials, [](const Trial& trial) { return !trial.outcome.symptom; });
    std::ranges::stable_sort(trials, {}, [](const Trial& trial) { return trial.input.text.size(); });
    for (const Trial& trial : trials) {
      if (!goes_on() && triage_->new_findings() > 0) {
        triage_->pass_over(trial);
        continue;
      }
      show_progress(true);
      triage_->examine(trial);
      if (result_.end == End::Finished && triage_->new_findings() >= options_.most_findings) {
        result_.end = End::EnoughFindings;
      } else if (result_.end == End::Finished && triage_->has_hang() &&
                 hangs_ >= kMostHangs + ((result_.valid + result_.invalid) / kInputsForAHang)) {
        result_.end = End::TooManyHangs;
      }
    }
  }

  /// The very slowest run is left out, since it may be the machine's doing.
  void note_slowest() {
    if (times_.size() > 2) {
      std::ranges::sort(times_, std::greater());
      slowest_ = std::max(slowest_, times_[1]);
    }
    times_.clear();
  }

  void show_progress(bool is_shrinking, std::uint64_t inputs_of_round = 0) {
    last_progress_ = Clock::now();
    if (options_.on_progress) {
      options_.on_progress(
          {result_.valid + result_.invalid + inputs_of_round, triage_->new_findings(), is_shrinking});
    }
  }

  const FuzzInputs& inputs_;
  const Oracle& oracle_;
  const FuzzOptions& options_;
  const std::atomic<bool>& stop_;
  std::deque<Judge> judges_;
  std::deque<BurstJudge> senders_;    ///< One for each of those.
  std::optional<Triage> triage_;      ///< Once the limit of a hang is known.
  std::vector<Trial> still_failing_;  ///< Past failures that no baseline accepts.
  std::uint64_t hangs_ = 0;
  std::vector<Seconds> times_;
  Seconds slowest_{};
  Clock::time_point last_progress_ = Clock::now();
  FuzzResult result_;
};

}  // namespace

FuzzResult fuzz(const FuzzInputs& inputs, const Contest& contest, const FuzzOptions& options,
                const std::atomic<bool>& stop) {
  return Campaign(inputs, contest, options, stop).run();
}

}  // namespace gramprobe
