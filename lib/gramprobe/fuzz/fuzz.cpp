#include "gramprobe/fuzz/fuzz.hpp"

#include <array>
#include <bit>

#include "gramprobe/base/parallel.hpp"

namespace gramprobe {
namespace {

using Clock = std::chrono::steady_clock;
using End = FuzzResult::End;
using Kind = Reaction::Kind;

constexpr std::uint64_t kFirstRound = 64;       ///< Short, so that a wrong command line shows at once.
constexpr std::uint64_t kLongestRound = 256;    ///< Failures are looked at only between rounds.
constexpr std::uint64_t kRunsOfAShrink = 1000;  ///< Each may start a process.
constexpr std::uint64_t kMostHangs = 20;        ///< Each costs a whole time limit.

/// After so many shrinks that gave nothing new, even failures that look new are shrunk only now and then.
constexpr std::uint64_t kPatience = 12;

constexpr Seconds kUsualHangLimit{2};
constexpr Seconds kFirstRunLimit{10};     ///< The first run pays for cold caches.
constexpr Seconds kLeastShortLimit{0.1};  ///< Below this, a busy machine looks like a hang.
constexpr Seconds kProgressInterval{0.2};
constexpr std::chrono::seconds kShrinkingGrace{10};  ///< Past the deadline, for a late find.

struct Trial {
  TestInput input{};
  Reaction reaction{Kind::Interrupted};
  Seconds time{};
};

/// Says yes the 1st, 8th, 64th, 512th… time that it is asked.
class Backoff {
 public:
  bool is_due() {
    ++asked_;
    return std::has_single_bit(asked_) && std::countr_zero(asked_) % 3 == 0;
  }

 private:
  std::uint64_t asked_ = 0;
};

class Campaign {
 public:
  Campaign(const FuzzInputs& inputs, const TargetMaker& make_target, const FuzzOptions& options,
           const std::atomic<bool>& stop)
      : inputs_(inputs),
        oracle_(inputs.generator().oracle()),
        options_(options),
        stop_(stop),
        record_(oracle_.sets()),
        findings_(oracle_, record_) {
    while (targets_.size() < std::min<std::uint64_t>(options.effort.jobs, kLongestRound)) {
      targets_.push_back(make_target());
    }
  }

  FuzzResult run() {
    const Shard shard = options_.shard;
    const std::uint64_t total =
        (options_.count / shard.count) + (shard.index < options_.count % shard.count ? 1 : 0);
    const Trial first = calibrate();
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
    if (failure_of(first.reaction, true) && findings_.size() == 0) {
      examine(first);
    }
    result_.end = stop_ ? End::Interrupted : result_.end;
    result_.findings = findings_.take();
    return std::move(result_);
  }

 private:
  struct Shrinks {
    std::uint64_t fruitless = 0;
    Backoff likely_known{};
    Backoff seemingly_new{};
  };

  [[nodiscard]] bool is_out_of_time() const { return stop_ || has_passed(options_.effort.deadline); }
  [[nodiscard]] bool goes_on() const { return result_.end == End::Finished && !is_out_of_time(); }

  /// Enough for any answer so far. Timing out at this limit is not yet a hang, but much cheaper.
  [[nodiscard]] Seconds short_limit() const {
    return std::min(result_.hang_limit, std::max(kLeastShortLimit, 4 * slowest_));
  }

  static Trial attempt(Target& target, TestInput input, Seconds limit) {
    target.prepare(limit);
    const Clock::time_point begin = Clock::now();
    Reaction reaction = target.run(input.text, limit);
    return {std::move(input), std::move(reaction), Clock::now() - begin};
  }

  /// The first run pays for cold caches, so the second is the one that is timed.
  Trial calibrate() {
    const Seconds limit = options_.hang_limit.value_or(kFirstRunLimit);
    Trial trial = attempt(*targets_.front(), inputs_.simplest(), limit);
    if (trial.reaction.kind != Kind::Hung) {
      trial = attempt(*targets_.front(), inputs_.simplest(), limit);
      slowest_ = trial.time;
    }
    result_.hang_limit = options_.hang_limit.value_or(std::max(kUsualHangLimit, 10 * slowest_));
    return trial;
  }

  /// A hang ends the round, since more of them would each cost the whole limit.
  std::vector<Trial> run_round(std::uint64_t first, std::uint64_t size) {
    std::vector<Trial> trials(size);
    for (std::size_t index = 0; index < trials.size() && !is_out_of_time();) {
      const Seconds limit = hangs_ > 0 ? short_limit() : result_.hang_limit;
      const std::size_t end = send_until_timeout(first, index, limit, trials);
      for (; index < std::min(end, trials.size()); ++index) {
        if (trials[index].reaction.kind == Kind::Hung && hangs_alone(trials[index], limit)) {
          trials.resize(index + 1);
        }
      }
    }
    std::erase_if(trials, [](const Trial& trial) { return trial.reaction.kind == Kind::Interrupted; });
    return trials;
  }

  /// Fills in the round's trials from `begin` on, without a gap, and returns where it stopped.
  std::size_t send_until_timeout(std::uint64_t first, std::size_t begin, Seconds limit,
                                 std::vector<Trial>& trials) {
    std::atomic<std::size_t> next = begin;
    std::atomic<bool> has_timed_out = false;
    parallel_for(targets_.size(), options_.effort.jobs, [&](std::size_t worker) {
      for (std::size_t index = 0; !has_timed_out && !is_out_of_time() && (index = next++) < trials.size();) {
        const std::uint64_t number = ((first + index) * options_.shard.count) + options_.shard.index;
        trials[index] = attempt(*targets_[worker], inputs_.at(number), limit);
        if (trials[index].reaction.kind == Kind::Hung) {
          has_timed_out = true;
        }
        if (worker == 0 && Clock::now() - last_progress_ > kProgressInterval) {
          show_progress(false, index);
        }
      }
    });
    return std::min<std::size_t>(next, trials.size());
  }

  /// Parsers that share too few cores slow each other down, so a timeout counts only when the input had the
  /// machine to itself. It gets the whole limit too, unless it looks like a known hang. Updates the trial.
  bool hangs_alone(Trial& trial, Seconds limit_so_far) {
    const bool looks_known =
        findings_.likely_bug(trial.input, trial.reaction, [] { return true; }) != nullptr;
    const Seconds limit = looks_known ? short_limit() : result_.hang_limit;
    if (targets_.size() > 1 || limit_so_far < limit) {
      trial = attempt(*targets_.front(), std::move(trial.input), limit);
    }
    if (trial.reaction.kind != Kind::Hung) {
      slowest_ = std::max(slowest_, trial.time);
    }
    return trial.reaction.kind == Kind::Hung;
  }

  void tally(const Trial& trial) {
    ++(trial.input.is_valid() ? result_.valid : result_.invalid);
    if (trial.input.is_valid()) {
      record_.add(trial.input.sample.derivation, trial.reaction.kind != Kind::Accepted);
    }
    if (trial.reaction.kind == Kind::Accepted || trial.reaction.kind == Kind::Rejected) {
      times_.push_back(trial.time);
    }
  }

  [[nodiscard]] End look_for_indifference(const Trial& first, const std::vector<Trial>& trials) const {
    constexpr std::uint64_t kEnough = 4;
    const Kind kind = first.reaction.kind;
    if (!std::ranges::all_of(trials, [&](const Trial& trial) { return trial.reaction.kind == kind; })) {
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
    std::erase_if(trials,
                  [](const Trial& trial) { return !failure_of(trial.reaction, trial.input.is_valid()); });
    std::ranges::stable_sort(trials, {}, [](const Trial& trial) { return trial.input.text.size(); });
    for (const Trial& trial : trials) {
      if (!goes_on() && findings_.size() > 0) {
        ++result_.unexamined;
        continue;
      }
      examine(trial);
      if (result_.end == End::Finished && findings_.size() >= options_.most_findings) {
        result_.end = End::EnoughFindings;
      } else if (result_.end == End::Finished && hangs_ >= kMostHangs) {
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

  /// Nothing unless the parser fails on `text` as it did in the trial.
  std::optional<Reaction> repeat(const Trial& trial, const std::string& text, Seconds limit) {
    Reaction reaction = targets_.front()->run(text, limit);
    const bool is_same = reaction.kind == trial.reaction.kind && reaction.manner == trial.reaction.manner;
    return is_same ? std::optional(std::move(reaction)) : std::nullopt;
  }

  [[nodiscard]] Seconds shrinking_limit(const Trial& trial) const {
    return trial.reaction.kind == Kind::Hung
               ? short_limit()
               : std::max(short_limit(), std::min(4 * trial.time, result_.hang_limit));
  }

  void examine(const Trial& trial) {
    Shrinks& shrinks =
        shrinks_.at(static_cast<std::size_t>(*failure_of(trial.reaction, trial.input.is_valid())));
    std::optional<bool> passes;
    const auto passes_when_plain = [&] {
      if (!passes) {
        const std::optional<std::string> plain = oracle_.lexicon().spell(trial.input.tokens());
        passes = plain && (oracle_.judge_text(*plain) == Validity::Valid) == trial.input.is_valid()
                     ? !repeat(trial, *plain, shrinking_limit(trial))
                     : true;
      }
      return *passes;
    };
    FuzzFinding* const known = findings_.likely_bug(trial.input, trial.reaction, passes_when_plain);
    const bool is_hang = trial.reaction.kind == Kind::Hung;
    if (known != nullptr && (is_hang || !shrinks.likely_known.is_due())) {
      ++known->inputs;
      hangs_ += is_hang ? 1 : 0;
    } else if (known == nullptr && shrinks.fruitless >= kPatience && !shrinks.seemingly_new.is_due()) {
      ++result_.unexamined;
    } else {
      shrinks.fruitless += shrink(with_plainest_label(trial)) ? 0 : 1;
    }
  }

  /// A crash or a hang on a near miss often has nothing to do with the edit.
  Trial with_plainest_label(const Trial& trial) {
    if (trial.input.is_valid() || trial.reaction.kind == Kind::Accepted) {
      return trial;
    }
    const std::optional<std::string> text = oracle_.lexicon().spell(trial.input.sample.tokens);
    if (!text || !repeat(trial, *text, shrinking_limit(trial))) {
      return trial;
    }
    return {{*text, trial.input.sample}, trial.reaction, trial.time};
  }

  /// True if the finding is new.
  bool shrink(const Trial& trial) {
    show_progress(true);
    const Deadline& deadline = options_.effort.deadline;
    Budget runs(options_.effort.scaled(kRunsOfAShrink));
    const Deadline last_moment = deadline ? Deadline(*deadline + kShrinkingGrace) : deadline;
    Reduction reduction = reduce(inputs_.generator(), trial.input, runs, [&](const std::string& text) {
      if (stop_ || has_passed(last_moment)) {
        runs.spend(runs.remaining() + 1);
        return false;
      }
      return repeat(trial, text, shrinking_limit(trial)).has_value();
    });
    std::optional<Reaction> again =
        stop_ ? trial.reaction : repeat(trial, reduction.text, result_.hang_limit);
    if (!again && !stop_) {
      reduction = {trial.input.text};
      again = repeat(trial, reduction.text, result_.hang_limit);
    }
    if (trial.reaction.kind == Kind::Hung) {
      if (!again && !stop_) {
        slowest_ = std::max(slowest_, short_limit());
        return false;
      }
      ++hangs_;
    }
    return findings_.add(reduction, again.value_or(trial.reaction), trial.input.is_valid(), again || stop_);
  }

  void show_progress(bool is_shrinking, std::uint64_t inputs_of_round = 0) {
    last_progress_ = Clock::now();
    if (options_.on_progress) {
      options_.on_progress(
          {result_.valid + result_.invalid + inputs_of_round, findings_.size(), is_shrinking});
    }
  }

  const FuzzInputs& inputs_;
  const Oracle& oracle_;
  const FuzzOptions& options_;
  const std::atomic<bool>& stop_;
  std::vector<std::unique_ptr<Target>> targets_;
  TrackRecord record_;
  FindingList findings_;
  std::array<Shrinks, 4> shrinks_{};  ///< For each `Failure`.
  std::uint64_t hangs_ = 0;
  std::vector<Seconds> times_;
  Seconds slowest_{};
  Clock::time_point last_progress_ = Clock::now();
  FuzzResult result_;
};

}  // namespace

FuzzResult fuzz(const FuzzInputs& inputs, const TargetMaker& make_target, const FuzzOptions& options,
                const std::atomic<bool>& stop) {
  return Campaign(inputs, make_target, options, stop).run();
}

}  // namespace gramprobe
