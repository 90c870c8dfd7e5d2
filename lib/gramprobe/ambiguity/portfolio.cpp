#include "gramprobe/ambiguity/portfolio.hpp"

#include <algorithm>

#include "gramprobe/base/parallel.hpp"

namespace gramprobe::ambiguity {
namespace {

/// A number of steps that grows with the grammar, between bounds.
struct Allowance {
  std::uint64_t per_item;
  std::uint64_t least;
  std::uint64_t most;

  [[nodiscard]] std::uint64_t operator()(std::size_t items) const {
    return std::clamp(per_item * items, least, most);
  }
};

/// Each phase gets less than the one before, since less is at stake: a verdict, then only a nicer one.
constexpr Allowance kToDecide{200'000, 8'000'000, 150'000'000};
constexpr Allowance kToShorten{100'000, 5'000'000, 40'000'000};
constexpr Allowance kForMoreCauses{3'000, 300'000, 30'000'000};
constexpr Allowance kFirstTurn{20, 5'000, 1'000'000};  ///< Short, so that an easy answer comes at once.
constexpr std::uint64_t kLongestTurn = 3'000'000;      ///< Findings are shared only between turns.
constexpr std::uint64_t kLeastTurns = 32;              ///< Of a later phase, which must not go in one round.
constexpr std::uint64_t kShortestParallelTurn = 50'000;  ///< A shorter one is not worth a thread.

}  // namespace

Portfolio::Portfolio(Witnesses& witnesses, const AmbiguityOptions& options, std::size_t grammar_size)
    : witnesses_(witnesses),
      options_(options),
      grammar_size_(grammar_size),
      budget_(options.effort.budget(kToDecide(grammar_size))),
      turn_steps_(kFirstTurn(grammar_size)) {}

void Portfolio::add(MethodPtr method) {
  methods_.push_back(std::move(method));
}

void Portfolio::take(const Findings& findings) {
  for (const TreePair& pair : findings.pairs) {
    witnesses_.offer(pair);
    budget_.spend(40 * (pair[0].size() + pair[1].size()));
  }
  has_unbuilt_ = has_unbuilt_ || findings.has_unbuilt_pair;
  const Standing before{standing_.shortest, standing_.cleared};
  standing_.shortest = witnesses_.shortest();
  standing_.cleared = has_unbuilt() ? 0 : std::max(standing_.cleared, findings.cleared);
  if (standing_.has_shortest() && !before.has_shortest()) {
    begin_phase(kForMoreCauses(grammar_size_));
  } else if (standing_.has_witness() && !before.has_witness()) {
    begin_phase(kToShorten(grammar_size_));
  }
  for (const ConflictId conflict : findings.harmless) {
    while (standing_.harmless.size() <= conflict.index()) {
      standing_.harmless.add(false);
    }
    standing_.harmless[conflict] = true;
  }
  if (proof_.empty()) {
    proof_ = findings.proof;
  }
}

// Once there is an answer, time that is left over is not spent on making it nicer.
void Portfolio::begin_phase(std::uint64_t steps) {
  budget_ = Budget(options_.effort.scaled(steps), options_.effort.deadline);
  turn_steps_ = std::min(turn_steps_, budget_.remaining() / kLeastTurns + 1);
}

bool Portfolio::goes_on() const {
  if (budget_.exhausted() || has_passed(options_.effort.deadline)) {
    return false;
  }
  if (!standing_.has_witness()) {
    return proof_.empty() && !methods_.empty() && !has_unbuilt();
  }
  const bool has_enough = standing_.has_shortest() && witnesses_.causes() >= options_.most_witnesses;
  return !options_.stops_at_first && !has_enough &&
         std::ranges::any_of(methods_, [](const MethodPtr& method) { return !method->is_opportunist(); });
}

void Portfolio::play_round() {
  struct Turn {
    Budget budget;
    Findings findings{};
    bool has_more = true;
  };
  const std::uint64_t steps = std::min(turn_steps_, budget_.remaining() / methods_.size() + 1);
  std::vector<Turn> turns(methods_.size(), {Budget(steps, options_.effort.deadline)});
  parallel_for(turns.size(), steps < kShortestParallelTurn ? 1 : options_.effort.jobs,
               [&](std::size_t index) {
                 Turn& turn = turns[index];
                 turn.has_more = methods_[index]->take_turn(standing_, turn.budget, turn.findings);
                 if (!turn.has_more) {
                   methods_[index].reset();
                 }
               });
  std::erase(methods_, nullptr);
  turn_steps_ = std::min(kLongestTurn, turn_steps_ + turn_steps_ / 2);
  for (const Turn& turn : turns) {
    budget_.spend(turn.budget.spent() + 1);
  }
  for (const Turn& turn : turns) {
    take(turn.findings);
  }
  if (options_.on_progress) {
    options_.on_progress({searched_length(), witnesses_.causes()});
  }
}

std::uint64_t Portfolio::searched_length() const {
  return std::min(standing_.shortest, std::max<std::uint64_t>(standing_.cleared, 1) - 1);
}

void Portfolio::conclude(AmbiguityResult& result) const {
  result.searched_length = searched_length();
  result.witnesses = witnesses_.confirmed(options_.stops_at_first ? 1 : options_.most_witnesses);
  for (AmbiguityWitness& witness : result.witnesses) {
    witness.is_shortest = witness.tokens.size() == standing_.shortest && standing_.has_shortest();
  }
  if (standing_.has_witness()) {
    result.verdict = AmbiguityVerdict::Ambiguous;
  } else if (has_unbuilt()) {
    result.limit =
        "a sentence seems to have two trees, but they pass the limit of 1,000,000 nodes for a witness";
  } else if (!proof_.empty()) {
    result.verdict = AmbiguityVerdict::Unambiguous;
    result.proof = proof_;
  }
}

}  // namespace gramprobe::ambiguity
