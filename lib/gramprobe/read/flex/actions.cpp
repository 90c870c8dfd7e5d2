#include "gramprobe/read/flex/actions.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/flex/interpreter.hpp"

namespace gramprobe::flex {
namespace {

constexpr std::uint64_t kStepsForOneAction = 5'000'000;  ///< Enough for a chain of 1,000 `strcmp`s.
constexpr std::uint64_t kStepsForOneRun = 30;            ///< What starting and unwinding one costs.
constexpr std::uint64_t kStepsForOneSplit = 1'000;       ///< It builds automata.
constexpr std::size_t kMostWaits = 200;                  ///< Each becomes a mode.

void add_outcome(Outcomes& outcomes, const Outcome& outcome) {
  if (std::ranges::count(outcomes.all, outcome) == 0) {
    outcomes.all.push_back(outcome);
  }
}

/// The runs that start at one place: the action's beginning, or a character that it reads.
struct Segment {
  Outcomes clean{};
  Outcomes faulty{};
  bool returns_after_error = false;

  void add(const RunResult& result) {
    returns_after_error = returns_after_error || (result.has_complained && !result.is_useless);
    add_outcome(result.has_complained || result.is_useless || result.outcome.kind == Outcome::Kind::Error
                    ? faulty
                    : clean,
                result.outcome);
  }

  [[nodiscard]] Outcomes settled() const {
    if (!clean.all.empty()) {
      return {clean.all, !faulty.all.empty()};
    }
    Outcomes outcomes = faulty;
    std::erase_if(outcomes.all, [](const Outcome& each) { return each.kind == Outcome::Kind::Error; });
    if (outcomes.all.empty() || returns_after_error) {  // Whether that ends the run is up to other code.
      outcomes.all.push_back({.kind = Outcome::Kind::Error});
    }
    return outcomes;
  }
};

/// Takes every way through an action, as an odometer takes every number: each run starts afresh, and repeats
/// the choices of the last but for the last one that has a way left.
class AllPaths : public Path {
 public:
  explicit AllPaths(const std::vector<CharSet>& classes) : classes_(classes) {}

  std::size_t choose(std::size_t count) override {
    if (taken_.size() == depth_) {
      taken_.push_back(0);
      counts_.push_back(count);
    }
    return taken_[depth_++];
  }

  std::optional<CharSet> read(const RunState& state, Outcome so_far) override {
    const std::vector route(taken_.begin(), taken_.begin() + static_cast<std::ptrdiff_t>(depth_));
    const auto [entry, is_new] = waits_.try_emplace(state, WaitId(waits_.size()), route);
    if (waits_.size() > kMostWaits) {
      throw TooIntricate();
    }
    so_far.kind = Outcome::Kind::Wait;
    so_far.wait = entry->second.first;
    finish({so_far});
    if (entry->second.second != route) {
      throw RunRepeats();
    }
    const std::size_t index = choose(classes_.size() + 1);
    current_ = &segments_[{so_far.wait, index}];
    return index < classes_.size() ? std::optional(classes_[index]) : std::nullopt;
  }

  void finish(const RunResult& result) { current_->add(result); }

  /// False after the last run.
  bool next() {
    while (!taken_.empty() && ++taken_.back() == counts_.back()) {
      taken_.pop_back();
      counts_.pop_back();
    }
    depth_ = 0;
    current_ = &first_;
    return !taken_.empty();
  }

  [[nodiscard]] CaseReading reading(const MatchCase& match) const {
    CaseReading reading{match, first_.settled(), {waits_.size(), {}}};
    for (const auto& [start, segment] : segments_) {
      Wait& wait = reading.waits[start.first];
      const Outcomes outcomes = segment.settled();
      if (start.second == classes_.size()) {
        wait.at_end = outcomes;
        continue;
      }
      CharSet characters = classes_[start.second];
      const auto alike =
          std::ranges::find_if(wait.on, [&](const auto& each) { return each.second == outcomes; });
      if (alike != wait.on.end()) {
        characters.add(wait.on.extract(alike).key());
      }
      wait.on.emplace(std::move(characters), outcomes);
    }
    return reading;
  }

 private:
  const std::vector<CharSet>& classes_;
  std::vector<std::size_t> taken_;
  std::vector<std::size_t> counts_;
  std::size_t depth_ = 0;
  std::map<RunState, std::pair<WaitId, std::vector<std::size_t>>>
      waits_;  ///< With the choices that first led there.
  Segment first_;
  std::map<std::pair<WaitId, std::size_t>, Segment> segments_;
  Segment* current_ = &first_;
};

void refine(std::vector<CharSet>& classes, const CharSet& test) {
  std::vector<CharSet> parts;
  for (const CharSet& each : classes) {
    parts.push_back(each.intersection(test));
    parts.push_back(each.without(test));
  }
  std::erase(parts, CharSet());
  classes = std::move(parts);
}

bool act_alike(const CaseReading& left, const CaseReading& right) {
  return left.outcomes.all == right.outcomes.all && std::ranges::equal(left.waits, right.waits);
}

class ActionReader {
 public:
  ActionReader(const Program& program, const c_code::Node& action, const Variables& given, Budget& budget)
      : program_(program), action_(action), given_(given), budget_(budget, kStepsForOneAction) {}

  ActionReading run(const MatchCase& whole) {
    for (waiting_ = {whole}; !waiting_.empty();) {
      const MatchCase match = std::move(waiting_.back());
      waiting_.pop_back();
      try {
        reading_.cases.push_back(read_case(match));
      } catch (const OpenQuestion& question) {
        answer(question, match);
      }
    }
    std::vector<CaseReading>& cases = reading_.cases;
    if (!cases.empty() &&
        std::ranges::all_of(cases, [&](const CaseReading& each) { return act_alike(each, cases.front()); })) {
      cases.front().outcomes.is_checked =
          std::ranges::any_of(cases, [](const CaseReading& each) { return each.outcomes.is_checked; });
      cases.front().match = whole;
      cases.erase(cases.begin() + 1, cases.end());
    }
    return std::move(reading_);
  }

 private:
  CaseReading read_case(const MatchCase& match) {
    AllPaths paths(classes_);
    do {
      budget_.spend(kStepsForOneRun);
      try {
        paths.finish(run_action(program_, action_, match, given_, paths, budget_, reading_.doubts));
      } catch (const RunRepeats&) {
        // Another run covers the rest of this one.
      }
    } while (paths.next());
    return paths.reading(match);
  }

  void answer(const OpenQuestion& question, const MatchCase& match) {
    std::vector<MatchCase> parts{match};
    if (question.about == OpenQuestion::About::Input) {
      refine(classes_, question.test.characters.at(0));
    } else {
      budget_.spend(kStepsForOneSplit);
      parts =
          question.about == OpenQuestion::About::Mode ? match.split_by_mode() : match.split(question.test);
    }
    std::move(parts.rbegin(), parts.rend(), std::back_inserter(waiting_));
  }

  const Program& program_;
  const c_code::Node& action_;
  const Variables& given_;
  BudgetShare budget_;
  std::vector<CharSet> classes_{CharSet::any()};  ///< Of the characters that the action reads.
  std::vector<MatchCase> waiting_;
  ActionReading reading_;
};

/// It may return any token that it names, or another, or none.
ActionReading anything(const Program& program, const c_code::Node& action, const MatchCase& whole) {
  Outcomes outcomes;
  std::ignore = has_node(action, [&](const c_code::Node& node) {
    if (const GrammarToken* token = program.names().meant_by(node.text);
        token != nullptr && node.kind != c_code::Node::Kind::String) {
      add_outcome(outcomes, {.kind = Outcome::Kind::Token, .token = token->reference});
    }
    return false;
  });
  outcomes.all.push_back({.kind = Outcome::Kind::Token, .token = {std::string(kUnknownToken)}});
  outcomes.all.emplace_back();
  return {{{whole, outcomes}}, {"its code is too intricate to follow"}};
}

}  // namespace

ActionReading read_action(const Program& program, const c_code::Node& action, const MatchCase& whole,
                          Budget& budget, const Variables& given) {
  try {
    return ActionReader(program, action, given, budget).run(whole);
  } catch (const TooIntricate&) {
    return anything(program, action, whole);
  } catch (const LimitError&) {
    return anything(program, action, whole);
  }
}

}  // namespace gramprobe::flex
