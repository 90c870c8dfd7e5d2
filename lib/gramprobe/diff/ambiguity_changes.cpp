#include "gramprobe/diff/ambiguity_changes.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "gramprobe/ambiguity/witnesses.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/diff/search/blame.hpp"
#include "gramprobe/diff/shared_sentences.hpp"
#include "gramprobe/findings/rule_digests.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kNearChangeSteps = 8'000'000;  ///< About a tenth of a second.
constexpr std::uint64_t kOfferSteps = 100;  ///< For each node of a pair of trees that is classified.
constexpr std::uint64_t kCounterpartSteps = 100'000'000;  ///< For one short sentence: a bound, not a budget.

/// Of the budget that `ambiguity` would get. The search near the changes makes up for the rest.
constexpr double kAmbiguityShare = 0.1;

/// One grammar's ambiguities.
struct Survey {
  Survey(const GrammarPair& pair, Version version, const Effort& effort)
      : side(pair.side(version)),
        digests(side.sets(), false),
        result(find_ambiguity(side.sets(),
                              {.effort = effort.bounded(kAmbiguityShare), .most_witnesses = kAllCauses})) {
    const auto is_shared = [&](Nonterminal start, Tokens tokens, Budget& budget) {
      return parse_counterpart(pair, version, start, tokens, budget).is_ambiguous;
    };
    if (!is_unambiguous()) {
      std::ranges::move(witnesses_through(side.sets(), side.precedence(), pair.changes(version).suspects,
                                          effort, is_shared),
                        std::back_inserter(result.witnesses));
    }
  }

  [[nodiscard]] bool is_unambiguous() const { return result.verdict == AmbiguityVerdict::Unambiguous; }

  [[nodiscard]] std::set<std::string> subjects_of(const std::vector<AmbiguityWitness>& witnesses) const {
    std::set<std::string> subjects;
    for (const AmbiguityWitness& witness : witnesses) {
      subjects.insert(subject_of(side.grammar(), witness.cause));
    }
    return subjects;
  }

  const Side& side;
  RuleDigests digests;
  AmbiguityResult result;
};

/// A witness that the other grammar gives up on is not put down to it, so it is never passed over.
bool sentence_is_only_in(const GrammarPair& pair, Version version, const AmbiguityWitness& witness,
                         const Survey& own, const Survey& other) {
  Budget budget(kCounterpartSteps);
  const ParseResult result = parse_counterpart(pair, version, witness.start, witness.tokens, budget);
  if (result.verdict == Verdict::Accepted) {
    return !result.is_ambiguous;
  }
  const auto takes_change = [&](const Derivation& tree) {
    return takes_a_change(pair, version, subtree_at(own.side.grammar(), tree, witness.fork));
  };
  if (std::ranges::includes(other.digests.all(), digests_behind(own.digests, own.side.grammar(), witness))) {
    return false;
  }
  // If none of its productions changed, the change is what made them useful.
  const auto is_useless_there = [&](Production production) {
    const std::optional<Nonterminal> counterpart =
        pair.changes(version).counterparts[own.side.grammar().lhs(production)];
    return counterpart && !other.side.sets().contexts().is_useful(*counterpart);
  };
  return std::ranges::any_of(witness.derivations, takes_change) ||
         std::ranges::any_of(witness.cause.productions, is_useless_there);
}

/// The other grammar's useful productions for the rules in which these witnesses' trees part.
std::vector<Production> counterparts_of(const GrammarPair& pair, Version version,
                                        const std::vector<AmbiguityWitness>& witnesses) {
  const Side& other = pair.side(other_than(version));
  std::vector<Production> productions;
  for (const AmbiguityWitness& witness : witnesses) {
    for (const Production production : witness.cause.productions) {
      if (const auto rule =
              pair.changes(version).counterparts[pair.side(version).grammar().lhs(production)]) {
        std::ranges::copy_if(other.grammar().alternatives(*rule), std::back_inserter(productions),
                             [&](Production each) { return other.sets().contexts().is_useful(each); });
      }
    }
  }
  sort_distinct(productions);
  return productions;
}

Diagnostics ambiguities_only_in(const GrammarPair& pair, Version version, const Survey& own,
                                const Survey& other, const Effort& effort) {
  std::set<std::string> known = other.subjects_of(other.result.witnesses);
  std::vector<AmbiguityWitness> only_here;
  for (const AmbiguityWitness& witness : own.result.witnesses) {
    const std::string subject = subject_of(own.side.grammar(), witness.cause);
    if (!known.contains(subject) &&
        (other.is_unambiguous() || sentence_is_only_in(pair, version, witness, own, other))) {
      known.insert(subject);
      only_here.push_back(witness);
    }
  }
  if (!only_here.empty() && !other.is_unambiguous()) {
    const std::set<std::string> hidden = other.subjects_of(witnesses_through(
        other.side.sets(), other.side.precedence(), counterparts_of(pair, version, only_here), effort));
    std::erase_if(only_here, [&](const AmbiguityWitness& witness) {
      return hidden.contains(subject_of(own.side.grammar(), witness.cause));
    });
  }
  return ambiguity_findings(own.side.language(), {.witnesses = only_here});
}

}  // namespace

std::vector<AmbiguityWitness> witnesses_through(
    const Sets& sets, const DeclaredPrecedence& precedence, std::span<const Production> productions,
    const Effort& effort, const std::function<bool(Nonterminal, Tokens, Budget&)>& is_known) {
  const EarleyParser parser(precedence.refined_sets());
  ambiguity::Witnesses witnesses(precedence.refined_sets(), sets.grammar(), [&](DerivationView tree) {
    return precedence.rules_out_trees() ? precedence.refinement().original(tree)
                                        : Derivation(tree.begin(), tree.end());
  });
  Budget budget = effort.bounded().budget(kNearChangeSteps);
  visit_sentences_through(sets, productions, budget, [&](Nonterminal start, Tokens tokens) {
    const ParseResult result = parser.parse(start, tokens, Want::TwoTrees, budget);
    if (result.is_ambiguous && !(is_known && is_known(start, tokens, budget)) &&
        !precedence.settles(start, tokens, budget) && budget.spend(kOfferSteps * result.derivation.size())) {
      witnesses.offer({result.derivation, result.second_derivation});
    }
  });
  return witnesses.confirmed(kAllCauses);
}

FindingChanges find_ambiguity_changes(const GrammarPair& pair, const Effort& effort) {
  const Survey before(pair, Version::Old, effort);
  const Survey after(pair, Version::New, effort);
  return {.added = ambiguities_only_in(pair, Version::New, after, before, effort),
          .removed = ambiguities_only_in(pair, Version::Old, before, after, effort),
          .is_complete = after.is_unambiguous()};
}

}  // namespace gramprobe::diff
