#include "gramprobe/diff/proofs/proofs.hpp"

#include <algorithm>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/diff/proofs/bisimulation.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kMergingSteps = 20'000'000;  ///< Never scaled down: every proof needs it.
constexpr std::uint64_t kLeastSteps = 400'000;       ///< Of a first attempt, which should be quick.
constexpr std::uint64_t kStepsForEachItem = 60;

/// A step keeps up to about 20 bytes, so this bounds the memory of one attempt, whatever the effort.
constexpr std::uint64_t kMostSteps = 30'000'000;
constexpr unsigned kMostAtOnce = 2;  ///< Bounds the memory of all attempts, whatever the jobs.

}  // namespace

Proofs::Proofs(const GrammarPair& pair, const Effort& effort)
    : pair_(pair), effort_(effort), is_unchanged_(pair.is_unchanged()) {
  if (is_unchanged_) {
    return;
  }
  if (!pair.tokens().is_exact) {
    obstacle_ = "the two scanners may cut a text into different pieces";
    return;
  }
  try {
    Budget budget(std::max(effort.scaled(kMergingSteps), kMergingSteps), effort.deadline);
    merged_ = merge_grammars(pair, budget);
  } catch (const LimitError& error) {
    obstacle_ = error.message();
  }
  if (!merged_) {
    return;
  }
  for (const Version version : kVersions) {
    for (const Claim& claim : merged_->claims[version]) {
      if (std::ranges::count(claim.rivals, claim.start) == 0) {
        claims_.push_back({version, &claim});
      }
    }
  }
}

bool Proofs::is_included(Version version) const {
  const auto is_open = [&](const OpenClaim& open) { return open.version == version && !open.is_proved; };
  return is_unchanged_ || (merged_ && std::ranges::none_of(claims_, is_open));
}

std::string Proofs::name() const {
  if (strongest_ == Method::Merging) {
    return "equal up to renaming and order";
  }
  return strongest_ == Method::Induction ? "induction over the rules" : "bisimulation";
}

Budget Proofs::budget_for(std::uint64_t strength, std::size_t sharers) const {
  const std::uint64_t steps = strength * (kLeastSteps + kStepsForEachItem * merged_->grammar.items().size());
  return Budget(std::min(effort_.scaled(steps), kMostSteps) / ((sharers + 7) / 8), effort_.deadline);
}

Proofs::OpenClaim* Proofs::converse_of(const OpenClaim& open) {
  const RuleChanges& changes = pair_.changes(open.version);
  const auto converse = std::ranges::find_if(claims_, [&](const OpenClaim& other) {
    return other.version != open.version && changes.is_paired_start[open.claim->own_start] &&
           other.claim->own_start == changes.rival_starts[open.claim->own_start].front();
  });
  return converse == claims_.end() ? nullptr : &*converse;
}

void Proofs::record(OpenClaim& open, Method method, Attempt attempt, std::vector<Lead>& leads) {
  if (attempt.is_proved) {
    open.is_proved = true;
    strongest_ = std::max(strongest_, method);
  }
  if (attempt.counterexample) {
    open.is_refuted = open.is_refuted || method == Method::Induction;
    leads.push_back({open.version, open.claim->own_start, std::move(*attempt.counterexample)});
  }
}

std::vector<Lead> Proofs::attempt(const Both<bool>& wanted, std::uint64_t strength) {
  const auto run = [&](const std::vector<OpenClaim*>& claims, const auto& prove) {
    std::vector<Attempt> attempts(claims.size());
    parallel_for(claims.size(), std::min(effort_.jobs, kMostAtOnce), [&](std::size_t index) {
      Budget budget = budget_for(strength, claims.size());
      attempts[index] = prove(claims[index]->version, *claims[index]->claim, budget);
    });
    return attempts;
  };
  std::vector<Lead> leads;
  std::vector<OpenClaim*> open;
  for (OpenClaim& each : claims_) {
    if (wanted[each.version] && !each.is_proved && !each.is_refuted) {
      open.push_back(&each);
    }
  }
  std::vector<Attempt> attempts = run(open, [&](Version version, const Claim& claim, Budget& budget) {
    return prove_inclusion(*merged_, version, claim, budget);
  });
  for (std::size_t index = 0; index < open.size(); ++index) {
    record(*open[index], Method::Induction, std::move(attempts[index]), leads);
  }

  // Equality is worth trying once for each pair of start rules, and only where neither side is known to
  // differ.
  std::erase_if(open, [&](const OpenClaim* each) {
    const OpenClaim* converse = converse_of(*each);
    return each->is_proved || each->is_refuted || converse == nullptr || converse->is_refuted ||
           !wanted[converse->version] || (each->version == Version::New && !converse->is_proved);
  });
  attempts = run(open, [&](Version, const Claim& claim, Budget& budget) {
    return prove_equality(merged_->grammar, {claim.start, claim.rivals.front()}, budget);
  });
  for (std::size_t index = 0; index < open.size(); ++index) {
    record(*converse_of(*open[index]), Method::Bisimulation, attempts[index], leads);
    record(*open[index], Method::Bisimulation, std::move(attempts[index]), leads);
  }
  return leads;
}

}  // namespace gramprobe::diff
