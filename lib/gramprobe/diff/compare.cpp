#include "gramprobe/diff/compare.hpp"

#include <algorithm>
#include <deque>
#include <functional>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/diff/proofs/proofs.hpp"
#include "gramprobe/diff/search/difference_search.hpp"
#include "gramprobe/diff/search/grouping.hpp"

namespace gramprobe {
namespace diff {
namespace {

/// Budgets of one search, in steps of about ten nanoseconds. The quick ones come first, for easy differences.
constexpr std::uint64_t kQuickSteps = 4'000'000;
constexpr std::uint64_t kLongSteps = 12'000'000;
constexpr std::uint64_t kShrinkingSteps = 3'000'000;
constexpr std::uint64_t kConfirmingSteps = 2'000'000'000;  ///< Ample: what is not confirmed is lost.
constexpr std::size_t kFirstPaths = 500;
constexpr std::size_t kMorePaths = 10'000;

constexpr unsigned kLongRounds = 3;       ///< Without a deadline. Each doubles the steps.
constexpr unsigned kMostDoublings = 12;   ///< With one, rounds go on, and the shift must not overflow.
constexpr unsigned kProvingRounds = 6;    ///< A proof's steps are capped, so later ones would only repeat it.
constexpr std::size_t kMostSamplers = 8;  ///< Each start rule's sampler has its own table of lengths.
constexpr std::size_t kLongestEnumerated = 200;
constexpr std::size_t kMostExamples = 50;  ///< In each direction; each is shrunk and confirmed.

/// The search for sentences that one of the grammars has alone.
struct Direction {
  Direction(const GrammarPair& pair, Version version) : examiner(pair, version) {}

  Examiner examiner;
  Finds finds;
  std::size_t next_length = 0;  ///< All shorter sentences were tried.
  std::optional<LengthSets> lengths;
  std::deque<Sampler> samplers;  ///< For the first few start rules.
};

/// One edit can change a construct and the alternative around it, as in `x+`. Both then fail on the same
/// token.
bool is_echo(const Difference& later, const Difference& earlier) {
  const auto stop = [](const Difference& each) {
    return each.position < each.tokens.size() ? each.tokens[each.position] : kEndOfInput;
  };
  const Span& one = later.cause.place;
  const Span& another = earlier.cause.place;
  return later.cause.kind == DifferenceCause::Kind::Rule && earlier.cause.kind == later.cause.kind &&
         later.cause.rule == earlier.cause.rule && stop(later) == stop(earlier) &&
         one.begin() < another.end() && another.begin() < one.end();
}

std::vector<Difference> without_echoes(std::vector<Difference> shortest_first) {
  std::vector<Difference> kept;
  for (Difference& difference : shortest_first) {
    if (std::ranges::none_of(kept, [&](const Difference& earlier) { return is_echo(difference, earlier); })) {
      kept.push_back(std::move(difference));
    }
  }
  return kept;
}

/// Runs the searches and proofs in rounds, cheapest first. What a round does depends only on what the earlier
/// ones found, and each search has its own budget and random stream, so threads change nothing.
class Comparer {
 public:
  Comparer(const GrammarPair& pair, const CompareOptions& options)
      : options_(options),
        effort_(options.effort),
        proofs_(pair, options.effort),
        directions_{{{pair, Version::Old}, {pair, Version::New}}},
        result_{.basis = pair.tokens().basis, .limit = proofs_.obstacle()} {}

  Comparison run() {
    plan(kQuickSteps,
         [](Direction&, DifferenceSearch& search, Random&) { search.try_near_changes(kFirstPaths); });
    plan(kQuickSteps, [](Direction&, DifferenceSearch& search, Random&) { search.probe(); });
    run_planned();
    if (!options_.stops_at_first || !has_answer()) {
      prove(1);
    }
    if (!options_.stops_at_first || !has_answer()) {
      plan(kLongSteps,
           [](Direction&, DifferenceSearch& search, Random&) { search.try_near_changes(kMorePaths); });
      sweep(kQuickSteps, 1);
    }
    for (unsigned round = 0; !has_answer() && has_time_for(round); ++round) {
      charge_ = LexingCharge::Full;
      is_racing_ = effort_.runs_to_deadline();
      if (round < kProvingRounds) {
        prove(std::uint64_t{3} << round);
      }
      if (!has_answer()) {
        sweep(kLongSteps << std::min(round, kMostDoublings), 2);
      }
    }
    return conclude();
  }

 private:
  using Work = std::function<void(Direction&, DifferenceSearch&, Random&)>;

  struct Task {
    Version version{};
    std::uint64_t steps = 0;
    Work work{};
  };

  Direction& direction(Version version) { return directions_[version == Version::Old ? 0 : 1]; }

  [[nodiscard]] bool has_time_for(unsigned round) const {
    return !has_passed(effort_.deadline) && (round < kLongRounds || effort_.runs_to_deadline());
  }

  bool has_answer() {
    if (!options_.seeks_added) {
      return proofs_.is_included(Version::Old) || !direction(Version::Old).finds.empty();
    }
    return (proofs_.is_included(Version::Old) && proofs_.is_included(Version::New)) ||
           std::ranges::any_of(directions_, [](const Direction& each) { return !each.finds.empty(); });
  }

  void plan(std::uint64_t steps, const Work& work) {
    for (const Version version : kVersions) {
      if (!proofs_.is_included(version)) {
        planned_.push_back({version, effort_.scaled(steps), work});
      }
    }
  }

  void run_planned() {
    const std::vector<Task> tasks = std::exchange(planned_, {});
    Both<std::atomic<bool>> is_answered;
    std::vector<DifferenceSearch> searches;
    for (const Task& task : tasks) {
      std::atomic<bool>& flag = is_answered[options_.seeks_added ? Version::Old : task.version];
      searches.emplace_back(direction(task.version).examiner, Budget(task.steps, effort_.deadline), charge_,
                            is_racing_ ? &flag : nullptr);
    }
    std::vector<std::string> limits(tasks.size());
    parallel_for(tasks.size(), effort_.jobs, [&](std::size_t index) {
      Random random(effort_.seed, streams_ + index);
      try {
        tasks[index].work(direction(tasks[index].version), searches[index], random);
      } catch (const LimitError& error) {
        limits[index] = error.message();
      }
    });
    streams_ += tasks.size();
    for (std::size_t index = 0; index < tasks.size(); ++index) {
      for (const auto& [cause, difference] : searches[index].finds()) {
        add_find(direction(tasks[index].version).finds, difference);
      }
      result_.checked += searches[index].checked();
      note_limit(limits[index]);
    }
  }

  void note_limit(const std::string& limit) { result_.limit = result_.limit.empty() ? limit : result_.limit; }

  void prove(std::uint64_t strength) {
    const Both<bool> wanted{direction(Version::Old).finds.empty(), direction(Version::New).finds.empty()};
    for (const Lead& lead : proofs_.attempt(wanted, strength)) {
      planned_.push_back(
          {lead.version, kConfirmingSteps / 10, [lead](Direction&, DifferenceSearch& search, Random&) {
             search.follow_up(lead.start, lead.letters);
           }});
    }
    run_planned();
  }

  void prepare_generators(Direction& direction) {
    const Sets& sets = direction.examiner.own().sets();
    try {
      direction.lengths.emplace(sets, kLongestEnumerated);
      for (const Nonterminal start : sets.grammar().starts()) {
        if (direction.samplers.size() < kMostSamplers) {
          direction.samplers.emplace_back(sets, start);
        }
      }
    } catch (const LimitError& error) {
      note_limit(error.message());
    }
  }

  /// Enumeration, and `samplings` random searches, in each direction that is open.
  void sweep(std::uint64_t steps, unsigned samplings) {
    for (const Version version : kVersions) {
      if (!proofs_.is_included(version) && !direction(version).lengths && !has_passed(effort_.deadline)) {
        prepare_generators(direction(version));
      }
    }
    for (unsigned sampling = 0; sampling < samplings; ++sampling) {
      plan(steps, [](Direction& direction, DifferenceSearch& search, Random& random) {
        if (!direction.samplers.empty()) {
          const std::size_t index = random.below(direction.samplers.size());
          search.sample(direction.samplers[index], direction.examiner.own().grammar().starts()[index],
                        random);
        }
      });
    }
    plan(steps, [](Direction& direction, DifferenceSearch& search, Random&) {
      if (direction.lengths) {
        direction.next_length = search.enumerate(*direction.lengths, direction.next_length);
      }
    });
    run_planned();
  }

  /// Shrinks and confirms. Confirming ignores the deadline, so that what was found in time is not thrown
  /// away.
  std::vector<Difference> examples(const Direction& direction) {
    std::vector<Difference> found = shortest_finds(direction.finds, kMostExamples);
    std::vector<std::optional<Difference>> confirmed(found.size());
    parallel_for(found.size(), effort_.jobs, [&](std::size_t index) {
      Budget shrinking = effort_.bounded().budget(kShrinkingSteps);
      Budget confirming(kConfirmingSteps);
      Difference difference = direction.examiner.shrink(std::move(found[index]), shrinking);
      if (direction.examiner.confirm(difference, confirming)) {
        confirmed[index] = std::move(difference);
      }
    });
    Finds finds;
    for (const std::optional<Difference>& difference : confirmed) {
      if (difference) {
        add_find(finds, *difference);
      } else {
        note_limit("the second engine did not confirm a sentence that seems to differ");
      }
    }
    found = without_echoes(shortest_finds(finds, found.size()));
    group_by_change(direction.examiner.pair(), direction.examiner.version(), found);
    return found;
  }

  Comparison conclude() {
    result_.removed = examples(direction(Version::Old));
    result_.added = examples(direction(Version::New));
    result_.is_superset = proofs_.is_included(Version::Old);
    result_.is_subset = proofs_.is_included(Version::New);
    if ((result_.is_superset && !result_.removed.empty()) || (result_.is_subset && !result_.added.empty())) {
      throw std::logic_error("a confirmed sentence contradicts a proof of inclusion");
    }
    if (result_.is_superset && result_.is_subset) {
      result_.verdict = LanguageVerdict::Same;
      result_.proof = proofs_.name();
      return std::move(result_);
    }
    if (!result_.removed.empty() || !result_.added.empty()) {
      result_.verdict = LanguageVerdict::Different;
    }
    std::size_t unfinished = kLongestEnumerated + 1;
    for (const Version version : kVersions) {
      unfinished =
          proofs_.is_included(version) ? unfinished : std::min(unfinished, direction(version).next_length);
    }
    result_.searched_length = unfinished > 0 ? std::optional(unfinished - 1) : std::nullopt;
    return std::move(result_);
  }

  const CompareOptions& options_;
  const Effort& effort_;
  Proofs proofs_;
  std::array<Direction, 2> directions_;
  Comparison result_;
  std::vector<Task> planned_;
  std::uint64_t streams_ = 0;
  LexingCharge charge_ = LexingCharge::Discounted;
  /// The clock decides anyway, so searches stop as soon as one of them has the answer.
  bool is_racing_ = false;
};

}  // namespace

Comparison compare(const GrammarPair& pair, const CompareOptions& options) {
  return Comparer(pair, options).run();
}

}  // namespace diff

namespace {

std::string tally(const std::vector<Difference>& examples, bool is_proved, std::string_view verb) {
  if (examples.empty()) {
    return fmt::format(is_proved ? fmt::runtime("nothing {} (proved)") : fmt::runtime("nothing found {}"),
                       verb);
  }
  std::set<std::size_t> groups;
  for (const Difference& example : examples) {
    groups.insert(example.group);
  }
  return fmt::format("sentences {} for {}", verb, counted(groups.size(), "cause"));
}

}  // namespace

std::string_view name_of(LanguageVerdict verdict) {
  constexpr std::array<std::string_view, 3> kNames{"same", "different", "unknown"};
  return kNames[static_cast<std::size_t>(verdict)];
}

std::string_view name_of(ComparedAs basis) {
  return basis == ComparedAs::Text ? "text" : "tokens";
}

std::string_view name_of(DifferenceCause::Kind kind) {
  constexpr std::array<std::string_view, 7> kNames{"rule",     "token",     "precedence", "start",
                                                   "conflict", "ambiguity", "lookahead"};
  return kNames[static_cast<std::size_t>(kind)];
}

Comparison compare_languages(const Language& before, const Language& after, const CompareOptions& options) {
  return diff::compare(diff::GrammarPair(before, after, options.ignore_precedence), options);
}

std::string comparison_summary(const Comparison& comparison) {
  if (comparison.verdict == LanguageVerdict::Same) {
    return fmt::format("same language (proof: {})", comparison.proof);
  }
  const std::string tallies = fmt::format("{}; {}", tally(comparison.removed, comparison.is_superset, "lost"),
                                          tally(comparison.added, comparison.is_subset, "gained"));
  if (comparison.verdict == LanguageVerdict::Different) {
    return "different languages: " + tallies;
  }
  if (!comparison.withheld.empty()) {
    return "unknown: " + comparison.withheld;
  }
  std::string summary = "unknown: no difference in " + counted(comparison.checked, "sentence");
  if (comparison.searched_length) {
    summary += fmt::format(", among them all of up to {}", counted(*comparison.searched_length, "token"));
  }
  summary += comparison.is_superset || comparison.is_subset ? "; " + tallies : "";
  return summary + (comparison.limit.empty() ? "" : "; " + comparison.limit);
}

}  // namespace gramprobe
