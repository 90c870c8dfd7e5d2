#include "gramprobe/fuzz/examiner.hpp"

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/fuzz/reduce.hpp"

namespace gramprobe {
namespace {

// All work is counted in runs of the parser, each of which may start a process.
constexpr std::uint64_t kRunsOfAShrink = 1000;
constexpr std::uint64_t kRunsOfABlame = 1500;
constexpr std::uint64_t kCostOfATimeout = 40;    ///< In a blame; so it takes 4 s at the shortest limit.
constexpr std::uint64_t kSlowRunsOfAShrink = 8;  ///< Each takes up to the whole limit of a hang.

constexpr std::size_t kLongToParse = 500;  ///< Tokens. In an ambiguous grammar, parsing more takes too long.

/// Lines move, so a baseline keeps none.
std::string without_numbers(std::string text) {
  std::erase_if(text, is_digit<char>);
  return text;
}

/// A shell words every crash alike, so of a crash only the frames count.
void name_by_message(const Symptom& symptom, Blame& blame) {
  blame.has_own_message = symptom.failure == Failure::Crash ? !symptom.frames.empty()
                                                            : blame.has_own_message && !symptom.gist.empty();
  if (blame.has_own_message) {
    blame.keys.emplace(kMessageKey);
    blame.subject = symptom.frames.empty()
                        ? "the message " + ticked(symptom.gist)
                        : fmt::format("{} in {}", symptom.manner, without_numbers(symptom.frames));
  }
}

}  // namespace

Examiner::Examiner(const Drafter& drafter, const KnownPatterns& patterns, Bench bench)
    : drafter_(drafter), patterns_(patterns), bench_(std::move(bench)) {}

/// Patterns come from parsed trees, so of an ambiguous input that is the tree to look in.
std::optional<Draft> Examiner::draft_of(const TestInput& input) const {
  return input.is_valid() && input.sample.tokens.size() <= kLongToParse ? drafter_.parse(input.text)
                                                                        : drafter_.read(input);
}

std::optional<ErrorSite> Examiner::site_of(const std::string& text) const {
  const std::optional<WrittenTokens> tokens = drafter_.scan(text);
  return tokens ? error_site(drafter_.oracle(), terminals_of(*tokens)) : std::nullopt;
}

Outcome Examiner::hear(const std::string& text, bool is_valid, Seconds limit) {
  ++runs_;
  return bench_.must_stop() ? Outcome() : bench_.judge.hear(text, is_valid, limit);
}

Seconds Examiner::limit_for(const Trial& trial) const {
  const bool is_hang = trial.outcome.symptom->failure == Failure::Hang;
  return is_hang ? bench_.short_limit()
                 : std::max(bench_.short_limit(), std::min(4 * trial.outcome.time, bench_.hang_limit));
}

/// A crash or a hang on a near miss often has nothing to do with its flaw.
Trial Examiner::with_plainest_label(const Trial& trial) {
  std::optional<Draft> draft = trial.input.is_valid() || trial.outcome.reaction.is_verdict()
                                   ? std::nullopt
                                   : drafter_.read(trial.input);
  if (!draft) {
    return trial;
  }
  draft->flaw.reset();
  const std::optional<TestInput> input = drafter_.write(*draft);
  Outcome outcome = input ? hear(input->text, true, limit_for(trial)) : Outcome();
  return outcome.symptom == trial.outcome.symptom ? Trial{*input, std::move(outcome)} : trial;
}

std::vector<std::string> Examiner::shrink(const Trial& trial, Known known, Seconds limit,
                                          const std::function<bool(const std::string&)>& is_allowed) {
  std::vector trail{trial.input.text};
  Budget runs(bench_.effort.scaled(kRunsOfAShrink));
  Budget slow_runs(limit > limit_for(trial) ? kSlowRunsOfAShrink : Budget::kUnlimited);
  reduce(drafter_.generator(), trial.input, runs, [&](std::string text) {
    if (bench_.must_stop() || slow_runs.exhausted()) {
      runs.spend(runs.remaining() + 1);
      return false;
    }
    std::optional<Draft> draft =
        known == Known::Left || patterns_.empty() ? std::nullopt : drafter_.parse(text);
    if (draft && !patterns_.take_out(*draft).empty()) {
      text = drafter_.write(*draft).value_or(TestInput{text}).text;
    }
    const Outcome outcome =
        !is_allowed || is_allowed(text) ? hear(text, trial.input.is_valid(), limit) : Outcome();
    slow_runs.spend(outcome.time > limit / 2 ? 1 : 0);
    if (outcome.symptom == trial.outcome.symptom) {
      trail.push_back(std::move(text));
    }
    return outcome.symptom == trial.outcome.symptom;
  });
  return trail;
}

std::optional<Trial> Examiner::confirmed(const Trial& trial, const std::vector<std::string>& trail,
                                         bool is_filed) {
  const bool is_valid = trial.input.is_valid();
  const bool is_hang = trial.outcome.symptom->failure == Failure::Hang;
  const bool is_timed = is_hang && trial.outcome.time >= bench_.hang_limit;
  if (bench_.must_stop() || (is_hang && is_filed)) {
    return Trial{labelled(drafter_.oracle(), trail.back(), is_valid), trial.outcome};
  }
  std::optional<Trial> best = is_hang && !is_timed ? std::nullopt : std::optional(trial);
  std::size_t low = best ? 1 : 0;
  for (std::size_t high = trail.size(), next = high - 1; low < high; next = (low + high) / 2) {
    Outcome outcome = hear(trail[next], is_valid, bench_.hang_limit);
    if (outcome.symptom == trial.outcome.symptom) {
      best = {labelled(drafter_.oracle(), trail[next], is_valid), std::move(outcome)};
      low = next + 1;
    } else {
      high = next;
    }
  }
  if (best && is_hang && low < trail.size()) {
    best->input = labelled(drafter_.oracle(), shrink(*best, Known::Left, bench_.hang_limit).back(), is_valid);
  }
  return best;
}

Blame Examiner::blame(const Trial& shrunk) {
  const Symptom& symptom = *shrunk.outcome.symptom;
  Budget runs(kRunsOfABlame);
  Lab lab(drafter_, patterns_, [&](const std::string& text, bool is_valid) {
    const Outcome outcome = runs.exhausted() ? Outcome() : hear(text, is_valid, limit_for(shrunk));
    runs.spend(outcome.reaction.kind == Reaction::Kind::Hung ? kCostOfATimeout : 1);
    if (outcome.symptom) {
      return outcome.symptom == symptom ? Answer::FailsAlike : Answer::FailsOtherwise;
    }
    if (!outcome.has_passed()) {
      return Answer::Unclear;
    }
    const bool is_worded_alike = !is_valid && symptom.failure == Failure::RejectsValid &&
                                 bench_.judge.is_worded_alike(outcome.reaction, text, symptom);
    return is_worded_alike ? Answer::RejectsAlike : Answer::Passes;
  });
  Blame blamed{.subject = "no rule"};
  if (!shrunk.input.is_valid()) {
    blamed = blame_invalid(lab, shrunk.input.text);
    // Code that forgets that the input can end does so after any token.
    if (const auto site = site_of(shrunk.input.text);
        site && !site->found && !shrunk.outcome.reaction.is_verdict()) {
      blamed.keys.emplace("an early end");
    }
  } else if (const std::optional<Draft> draft = draft_of(shrunk.input)) {
    std::optional<Blame> of_text = blame_text(lab, *draft);
    blamed = of_text ? std::move(*of_text) : blame_tree(lab, *draft);
  }
  blamed.keys.insert(blamed.subject);
  name_by_message(symptom, blamed);
  return blamed;
}

}  // namespace gramprobe
