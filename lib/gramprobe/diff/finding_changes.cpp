#include "gramprobe/diff/finding_changes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/ambiguity/witnesses.hpp"
#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/diff/search/blame.hpp"
#include "gramprobe/diff/shared_sentences.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::size_t kMostRulesExplained = 20;
constexpr std::size_t kMostWitnesses = 20;
constexpr std::uint64_t kNearChangeSteps = 8'000'000;

/// Of the budget that `ambiguity` would get. The search near the changes makes up for the rest.
constexpr double kAmbiguityShare = 0.1;

std::set<std::string> subjects_of(const Diagnostics& findings) {
  std::set<std::string> subjects;
  for (const Diagnostic& finding : findings) {
    subjects.insert(finding.subject);
  }
  return subjects;
}

class Conflicts {
 public:
  explicit Conflicts(const Side& side)
      : side_(side), table_(side.sets()), cells_(find_conflicts(side.language(), table_)) {
    for (const Cell& cell : cells_) {
      clashes_[{rule_of(cell), cell.token}] += cell.productions.size() - 1;
    }
  }

  [[nodiscard]] Nonterminal rule_of(const Cell& cell) const {
    return side_.grammar().info(cell.nonterminal).rule;
  }
  [[nodiscard]] std::vector<ConflictGroup> groups() const { return group_conflicts(side_.sets(), cells_); }

  [[nodiscard]] std::size_t clashes(std::optional<Nonterminal> rule, std::optional<Terminal> token) const {
    const auto found = rule && token ? clashes_.find({*rule, *token}) : clashes_.end();
    return found == clashes_.end() ? 0 : found->second;
  }

  [[nodiscard]] Diagnostics findings(std::optional<Nonterminal> rule, const Effort& effort) const {
    const auto first = rule ? clashes_.lower_bound({*rule, kEndOfInput}) : clashes_.end();
    if (first == clashes_.end() || first->first.first != rule) {
      return {};
    }
    return explain(side_.language(), side_.sets(), table_, {.effort = effort, .rule = rule}).findings;
  }

 private:
  const Side& side_;
  LlTable table_;
  std::vector<Cell> cells_;
  std::map<std::pair<Nonterminal, Terminal>, std::size_t> clashes_;
};

Diagnostics conflicts_only_in(const GrammarPair& pair, Version version, const Conflicts& own,
                              const Conflicts& other, const Effort& effort) {
  const RuleChanges& changes = pair.changes(version);
  std::set<Nonterminal> rules;
  for (const ConflictGroup& group : own.groups()) {
    const Nonterminal rule = own.rule_of(group.example);
    const auto has_more = [&](Terminal token) {
      const std::optional<Terminal> partner =
          token == kEndOfInput ? token : pair.tokens().partners[version][token];
      return own.clashes(rule, token) > other.clashes(changes.counterparts[rule], partner);
    };
    if (rules.size() < kMostRulesExplained && std::ranges::all_of(group.tokens, has_more)) {
      rules.insert(rule);
    }
  }
  Diagnostics only_here;
  std::set<std::string> reported;  // Left recursion is found from each rule on its cycle.
  for (const Nonterminal rule : rules) {
    const Effort share = effort.bounded(0.5 / static_cast<double>(rules.size()));
    const std::set<std::string> known = subjects_of(other.findings(changes.counterparts[rule], share));
    for (Diagnostic& finding : own.findings(rule, share)) {
      if (finding.severity == Severity::Error && !known.contains(finding.subject) &&
          reported.insert(finding.subject).second) {
        only_here.push_back(std::move(finding));
      }
    }
  }
  return only_here;
}

/// A grammar with many ambiguities hides a new one from the general search, so the changes get their own.
std::vector<AmbiguityWitness> witnesses_near_changes(const GrammarPair& pair, Version version,
                                                     const Effort& effort) {
  const Side& side = pair.side(version);
  const DeclaredPrecedence& precedence = side.precedence();
  const EarleyParser parser(precedence.refined_sets());
  ambiguity::Witnesses witnesses(precedence.refined_sets(), side.grammar(), [&](DerivationView tree) {
    return precedence.rules_out_trees() ? precedence.refinement().original(tree)
                                        : Derivation(tree.begin(), tree.end());
  });
  Budget budget = effort.bounded().budget(kNearChangeSteps);
  visit_near_changes(pair, version, budget, [&](Nonterminal start, Tokens tokens) {
    const ParseResult result = parser.parse(start, tokens, Want::TwoTrees, budget);
    if (result.is_ambiguous && !parse_counterpart(pair, version, start, tokens, budget).is_ambiguous &&
        budget.spend(100 * result.derivation.size())) {
      witnesses.offer({result.derivation, result.second_derivation});
    }
  });
  return witnesses.confirmed(kMostWitnesses);
}

bool is_only_in(const GrammarPair& pair, Version version, const AmbiguityWitness& witness) {
  constexpr std::uint64_t kParsingSteps = 100'000'000;
  Budget budget(kParsingSteps);
  const ParseResult other = parse_counterpart(pair, version, witness.start, witness.tokens, budget);
  if (other.verdict != Verdict::Rejected) {
    return other.verdict == Verdict::Accepted && !other.is_ambiguous;
  }
  return std::ranges::any_of(witness.derivations, [&](const Derivation& tree) {
    return takes_a_change(pair, version, subtree_at(pair.side(version).grammar(), tree, witness.fork));
  });
}

Diagnostics ambiguities_only_in(const GrammarPair& pair, Version version,
                                const Both<AmbiguityResult>& results) {
  const Version other = other_than(version);
  const auto describe = [&](Version side, const AmbiguityWitness& witness) {
    return ambiguity_findings(pair.side(side).language(), {.witnesses = {witness}}).front();
  };
  std::set<std::string> known;
  for (const AmbiguityWitness& witness : results[other].witnesses) {
    known.insert(describe(other, witness).subject);
  }
  Diagnostics only_here;
  for (const AmbiguityWitness& witness : results[version].witnesses) {
    Diagnostic finding = describe(version, witness);
    if (!known.contains(finding.subject) &&
        (results[other].verdict == AmbiguityVerdict::Unambiguous || is_only_in(pair, version, witness))) {
      known.insert(finding.subject);
      only_here.push_back(std::move(finding));
    }
  }
  return only_here;
}

}  // namespace

FindingChanges find_conflict_changes(const GrammarPair& pair, const Effort& effort) {
  const Conflicts before(pair.side(Version::Old));
  const Conflicts after(pair.side(Version::New));
  return {.added = conflicts_only_in(pair, Version::New, after, before, effort),
          .removed = conflicts_only_in(pair, Version::Old, before, after, effort)};
}

FindingChanges find_ambiguity_changes(const GrammarPair& pair, const Effort& effort) {
  Both<AmbiguityResult> results;
  for (const Version version : kVersions) {
    AmbiguityResult& result = results[version];
    result = find_ambiguity(pair.side(version).sets(), {.effort = effort.bounded(kAmbiguityShare)});
    if (result.verdict != AmbiguityVerdict::Unambiguous) {
      std::ranges::move(witnesses_near_changes(pair, version, effort), std::back_inserter(result.witnesses));
    }
  }
  return {.added = ambiguities_only_in(pair, Version::New, results),
          .removed = ambiguities_only_in(pair, Version::Old, results)};
}

}  // namespace gramprobe::diff
