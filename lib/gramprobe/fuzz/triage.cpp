#include "gramprobe/fuzz/triage.hpp"

#include <bit>

namespace gramprobe {
namespace {

/// A symptom may waste so many runs of the parser, and so many more for each failure. Then it is examined
/// only now and then.
constexpr std::uint64_t kRunsToWaste = 3000;
constexpr std::uint64_t kWasteOfAFailure = 20;

constexpr int kMostLayers = 4;             ///< Of bugs behind bugs in one input. Other inputs show the rest.
constexpr std::size_t kMostExamples = 40;  ///< Of one cause. Each adds patterns that every input is tried on.
constexpr std::size_t kExamplesOfAMessage = 4;  ///< After so many, the message alone is trusted.

constexpr std::string_view kChanceKey = "chance";

bool is_alike_but_for_words(Symptom left, const Symptom& right) {
  left.gist = right.gist;
  return left == right;
}

}  // namespace

bool Triage::Backoff::is_due() {
  ++asked_;
  return std::has_single_bit(asked_) && std::countr_zero(asked_) % 3 == 0;
}

Triage::Triage(const Generator& generator, Bench bench)
    : drafter_(generator), patterns_(drafter_), examiner_(drafter_, patterns_, std::move(bench)) {}

std::optional<CauseId> Triage::cause_of(const Trial& shrunk) const {
  for (const CauseId cause : causes_.ids()) {
    if (causes_[cause].symptoms.contains(*shrunk.outcome.symptom) &&
        causes_[cause].texts.contains(shrunk.input.text)) {
      return cause;
    }
  }
  return std::nullopt;
}

std::optional<CauseId> Triage::cause_with(const Symptom& symptom, const std::string& key) const {
  for (const CauseId cause : causes_.ids()) {
    if (causes_[cause].symptoms.contains(symptom) && causes_[cause].keys.contains(key)) {
      return cause;
    }
  }
  return std::nullopt;
}

std::optional<CauseId> Triage::cause_at_site(const Symptom& symptom, const std::string& text) const {
  const std::optional<ErrorSite> site = examiner_.site_of(text);
  for (const std::string& key : site ? keys_of(*site) : std::vector<std::string>()) {
    if (const std::optional<CauseId> cause = cause_with(symptom, key)) {
      return cause;
    }
  }
  return std::nullopt;
}

/// Only a sure cause has keys that were borne out by other inputs.
std::optional<CauseId> Triage::cause_by_guess(const Symptom& symptom, const TestInput& input) const {
  const auto is_candidate = [&](const Cause& cause) {
    return cause.finding.blame.is_sure && !cause.finding.is_valid && cause.symptoms.contains(symptom);
  };
  if (std::ranges::any_of(causes_, is_candidate)) {
    for (const std::string& key : guessed_keys(drafter_, input)) {
      if (const std::optional<CauseId> cause = cause_with(symptom, key);
          cause && is_candidate(causes_[*cause])) {
        return cause;
      }
    }
  }
  return std::nullopt;
}

/// A syntax error is worded by what stands around it, so one missing alternative can have many messages.
std::optional<CauseId> Triage::cause_like(const Symptom& symptom, const Blame& blame) const {
  for (const CauseId id : causes_.ids()) {
    const Cause& cause = causes_[id];
    const bool is_reworded = is_alike_but_for_words(symptom, cause.finding.symptom()) &&
                             (blame.is_sure || blame.trigger == Trigger::Spacing ||
                              (!blame.has_own_message && !cause.finding.blame.has_own_message));
    const auto is_shared = [&](const std::string& key) {
      return cause.keys.contains(key) &&
             (cause.symptoms.contains(symptom) || (is_reworded && key != kMessageKey));
    };
    if (std::ranges::any_of(blame.keys, is_shared)) {
      return id;
    }
  }
  return std::nullopt;
}

void Triage::keep_out(TestInput& input, bool only_hangs) const {
  if (causes_.empty() || (only_hangs && hangs_.empty())) {
    return;
  }
  std::optional<Draft> draft = drafter_.read(input);
  if (!draft) {
    return;
  }
  const bool hangs_for_flaw = draft->flaw && !hangs_.empty() && cause_at_site({Failure::Hang}, input.text);
  if (hangs_for_flaw) {
    draft->flaw.reset();
  }
  if (!patterns_.take_out(*draft, only_hangs ? &hangs_ : nullptr).empty() || hangs_for_flaw) {
    input = drafter_.write(*draft).value_or(input);
  }
}

void Triage::examine(const Trial& trial) {
  ++failures_;
  for (int layer = 0; layer < kMostLayers; ++layer) {
    std::set<CauseId> met;
    const std::optional<Trial> rest = cured(trial, met);
    const bool is_explained = rest && rest->outcome.symptom != trial.outcome.symptom;
    if (layer == 0 && is_explained) {
      put_down_to(met, trial);
    }
    const bool has_more = rest ? rest->outcome.symptom.has_value() : layer == 0;
    if (!has_more || !learn(rest.value_or(trial), rest || met.empty() ? Known::TakenOut : Known::Left)) {
      return;
    }
  }
}

/// Nothing if the input has no known cause, or cannot do without it.
std::optional<Trial> Triage::cured(const Trial& trial, std::set<CauseId>& met) {
  std::optional<Draft> draft = patterns_.empty() ? std::nullopt : examiner_.draft_of(trial.input);
  met = draft ? patterns_.take_out(*draft) : met;
  std::optional<TestInput> input = met.empty() ? std::nullopt : drafter_.write(*draft);
  if (!input) {
    return std::nullopt;
  }
  Outcome outcome = examiner_.hear(input->text, input->is_valid(), examiner_.limit_for(trial));
  return Trial{std::move(*input), std::move(outcome)};
}

/// A pattern that is not sure may cover other bugs too, so some of its inputs are shrunk all the same.
void Triage::put_down_to(const std::set<CauseId>& met, const Trial& trial) {
  const auto found = std::ranges::find_if(
      met, [&](CauseId cause) { return causes_[cause].symptoms.contains(*trial.outcome.symptom); });
  if (found == met.end() || (!causes_[*found].finding.blame.is_sure && !hangs_.contains(*found) &&
                             causes_[*found].audit.is_due())) {
    learn(trial, Known::Left);
  } else {
    ++causes_[*found].finding.inputs;
  }
}

bool Triage::learn(const Trial& trial, Known known) {
  const Symptom& symptom = *trial.outcome.symptom;
  std::optional<CauseId> cause;
  if (!trial.input.is_valid()) {
    cause = cause_at_site(symptom, trial.input.text);
    if (!cause) {
      cause = cause_by_guess(symptom, trial.input);
    }
  }
  if (const std::optional<CauseId> named = cause_with(symptom, std::string(kMessageKey));
      named && causes_[*named].texts.size() >= kExamplesOfAMessage) {
    cause = named;
  }
  Waste& waste = waste_[symptom];
  const std::size_t examples = examples_;
  if (!cause &&
      (waste.runs < examiner_.bench().effort.scaled(kRunsToWaste) + (kWasteOfAFailure * failures_) ||
       waste.backoff.is_due())) {
    const std::size_t causes = causes_.size();
    const std::uint64_t runs = examiner_.runs();
    cause = investigate(examiner_.with_plainest_label(trial), known);
    waste.runs += causes_.size() == causes ? examiner_.runs() - runs : 0;
    if (!cause && symptom.failure == Failure::Hang) {
      return false;  // It was only slow.
    }
  }
  ++(cause ? causes_[*cause].finding.inputs : unexamined_[symptom]);
  return examples_ > examples;
}

std::optional<CauseId> Triage::investigate(const Trial& trial, Known known) {
  const Symptom& symptom = *trial.outcome.symptom;
  if (symptom.failure != Failure::Hang && !examiner_.bench().must_stop() &&
      examiner_.hear(trial.input.text, trial.input.is_valid(), examiner_.bench().hang_limit).symptom !=
          symptom) {
    const CauseId cause =
        file(trial, Blame{.subject = std::string(kChanceKey), .keys = {std::string(kChanceKey)}});
    causes_[cause].finding.is_repeatable = false;
    return cause;
  }
  if (!trial.input.is_valid()) {
    return investigate_invalid(trial);
  }
  const std::optional<Trial> shrunk = shrink(trial, known, examiner_.limit_for(trial));
  return shrunk ? std::optional(file(*shrunk)) : std::nullopt;
}

/// Left free, shrinking drifts to whichever error the parser lets through most easily. So the tokens at the
/// error stay at first. What is smaller still is filed too, and stands in if the first has no sure blame.
std::optional<CauseId> Triage::investigate_invalid(const Trial& trial) {
  const std::optional<ErrorSite> site = examiner_.site_of(trial.input.text);
  const auto keeps_error = [&](const std::string& text) {
    const std::optional<ErrorSite> other = site ? examiner_.site_of(text) : std::nullopt;
    return !site ||
           (other && other->found == site->found && other->follows_sentence == site->follows_sentence &&
            (other->previous == site->previous || other->expected == site->expected));
  };
  std::optional<Trial> shrunk = shrink(trial, Known::Left, examiner_.limit_for(trial), keeps_error);
  if (!shrunk) {
    return std::nullopt;
  }
  std::optional<CauseId> cause = cause_at_site(*trial.outcome.symptom, shrunk->input.text);
  if (!cause) {
    const std::optional<Trial> least = shrink(*shrunk, Known::Left, examiner_.limit_for(trial));
    const bool is_least = !least || least->input.text == shrunk->input.text;
    Blame blamed =
        is_least || shrunk->outcome.symptom->failure == Failure::Hang ? Blame() : examiner_.blame(*shrunk);
    cause = blamed.is_sure ? std::optional(file(*shrunk, std::move(blamed))) : std::nullopt;
    cause = cause.value_or(file(least.value_or(*shrunk)));
  }
  add_site(*cause, trial.input.text);
  return cause;
}

std::optional<Trial> Triage::shrink(const Trial& trial, Known known, Seconds limit,
                                    const Examiner::Filter& is_allowed) {
  const std::vector<std::string> trail = examiner_.shrink(trial, known, limit, is_allowed);
  const auto has_last = [&](const Cause& cause) { return cause.texts.contains(trail.back()); };
  return examiner_.confirmed(trial, trail, std::ranges::any_of(causes_, has_last));
}

void Triage::add_site(CauseId cause, const std::string& text) {
  const FuzzFinding& finding = causes_[cause].finding;
  if (const std::optional<ErrorSite> site =
          finding.blame.trigger == Trigger::Lexeme ? std::nullopt : examiner_.site_of(text)) {
    causes_[cause].keys.insert(keys_of(*site).front());
  }
}

CauseId Triage::file(const Trial& shrunk, std::optional<Blame> blamed) {
  const Symptom& symptom = *shrunk.outcome.symptom;
  const std::string& text = shrunk.input.text;
  if (const std::optional<CauseId> filed = cause_of(shrunk)) {
    return *filed;
  }
  blamed = blamed ? std::move(blamed) : examiner_.blame(shrunk);
  const std::optional<CauseId> known = cause_like(symptom, *blamed);
  const CauseId id = known ? *known : causes_.add({});
  Cause& cause = causes_[id];
  FuzzFinding& finding = cause.finding;
  const std::size_t keys = cause.keys.size();
  cause.symptoms.insert(symptom);
  cause.texts.insert(text);
  cause.keys.insert(blamed->keys.begin(), blamed->keys.end());
  if (symptom.failure == Failure::Hang) {
    hangs_.insert(id);
  }
  if (finding.examples.size() < kMostExamples && (cause.keys.size() > keys || !blamed->patterns.empty())) {
    FuzzExample& example = finding.examples[examples_++] = {text, blamed->subject};
    std::ranges::transform(blamed->sharers, std::back_inserter(example.sharers), &Blame::Sharer::name);
    std::ranges::for_each(blamed->patterns, [&](const Pattern& pattern) { patterns_.add(id, pattern); });
  }
  if (!known ||
      std::pair(!shrunk.input.is_valid(), text.size()) < std::pair(!finding.is_valid, finding.text.size())) {
    finding.outcome = shrunk.outcome;
    finding.text = text;
    finding.blame = std::move(*blamed);
    finding.is_valid = shrunk.input.is_valid();
  }
  if (!shrunk.input.is_valid()) {
    add_site(id, text);
  }
  return id;
}

/// A new bug can make an old example fail for a wider reason, and that must not be accepted with it.
void Triage::recall(const Trial& trial, const FuzzExample& example) {
  Blame blamed = examiner_.blame(trial);
  const bool is_unchanged = blamed.subject == example.subject &&
                            std::ranges::all_of(blamed.sharers, [&](const Blame::Sharer& sharer) {
                              return std::ranges::count(example.sharers, sharer.name) > 0;
                            });
  const std::size_t causes = causes_.size();
  FuzzFinding& finding = causes_[file(trial, std::move(blamed))].finding;
  finding.is_accepted = is_unchanged && (finding.is_accepted || causes_.size() > causes);
  ++finding.inputs;
}

std::size_t Triage::new_findings() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(causes_, [](const Cause& cause) { return !cause.finding.is_accepted; }));
}

std::vector<FuzzFinding> Triage::findings() const {
  std::vector<FuzzFinding> all;
  for (const Cause& cause : causes_) {
    all.push_back(cause.finding);
    all.back().inputs = std::max<std::uint64_t>(all.back().inputs, 1);
  }
  return all;
}

}  // namespace gramprobe
