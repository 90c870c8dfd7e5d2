#include "gramprobe/diff/conflict_changes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/conflicts/explain.hpp"

namespace gramprobe::diff {
namespace {

/// Explaining is dear, and one new conflict fails a change as well as many. So no further rule is looked at
/// once this many have had one.
constexpr std::size_t kMostRulesExplained = 20;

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
    if (std::ranges::all_of(group.tokens, has_more)) {
      rules.insert(rule);
    }
  }
  Diagnostics only_here;
  std::set<std::string> reported;  // Left recursion is found from each rule on its cycle.
  std::size_t explained = 0;
  for (const Nonterminal rule : rules) {
    const Effort share =
        effort.bounded(0.5 / static_cast<double>(std::min(rules.size(), kMostRulesExplained)));
    const std::size_t found_before = only_here.size();
    const std::set<std::string> known = subjects_of(other.findings(changes.counterparts[rule], share));
    for (Diagnostic& finding : own.findings(rule, share)) {
      if (finding.severity == Severity::Error && !known.contains(finding.subject) &&
          reported.insert(finding.subject).second) {
        only_here.push_back(std::move(finding));
      }
    }
    if (only_here.size() > found_before && ++explained == kMostRulesExplained) {
      break;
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

}  // namespace gramprobe::diff
