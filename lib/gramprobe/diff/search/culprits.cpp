#include "gramprobe/diff/search/culprits.hpp"

#include <set>

#include "gramprobe/diff/proofs/inclusion.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kSteps = 5'000'000;

/// Those of `rules`, which all have counterparts, that cannot be cleared.
std::vector<Nonterminal> not_cleared(const GrammarPair& pair, Version version,
                                     const std::set<Nonterminal>& rules) {
  Budget budget(kSteps);
  std::optional<Joint> joint;
  try {
    joint = rules.size() > 1 && pair.tokens().is_exact ? join(pair, budget) : std::nullopt;
  } catch (const LimitError&) {
    joint.reset();  // Precedence passes a limit, which the proofs report.
  }
  if (!joint) {
    return {rules.begin(), rules.end()};
  }
  std::vector<Supposition> supposed;
  std::vector<Supposition> doubted;
  for (const Nonterminal rule : pair.side(version).grammar().nonterminals()) {
    if (const std::optional<Nonterminal> counterpart = pair.changes(version).counterparts[rule]) {
      supposed.emplace_back(joint->classes[version][rule], joint->classes[other_than(version)][*counterpart]);
      doubted.insert(doubted.end(), rules.count(rule), supposed.back());
    }
  }
  const std::vector<bool> holds = check_one_by_one(joint->grammar, supposed, doubted, budget);
  std::vector<Nonterminal> left;
  std::size_t index = 0;
  for (const Nonterminal rule : rules) {
    left.insert(left.end(), holds[index++] ? 0 : 1, rule);
  }
  return left;
}

}  // namespace

Culprits find_culprits(const GrammarPair& pair, Version version) {
  const Grammar& grammar = pair.side(version).grammar();
  const RuleChanges& changes = pair.changes(version);
  const auto lacks_counterpart = [&](Nonterminal rule) { return !changes.counterparts[rule]; };
  Digraph uses{.size = grammar.nonterminals().size()};
  std::set<Nonterminal> doubted;
  for (const Production production : grammar.productions()) {
    const Nonterminal rule = grammar.info(grammar.lhs(production)).rule;
    bool is_doubted = changes.is_changed[production];
    for (const Symbol symbol : grammar.rhs(production)) {
      if (symbol.is_nonterminal() && lacks_counterpart(grammar.info(symbol.nonterminal()).rule)) {
        uses.edges.emplace_back(rule.index(), grammar.info(symbol.nonterminal()).rule.index());
        is_doubted = true;
      }
    }
    if (is_doubted && !lacks_counterpart(rule)) {
      doubted.insert(rule);
    }
  }
  std::vector<Digraph::Vertex> guilty;
  for (const Nonterminal rule : not_cleared(pair, version, doubted)) {
    guilty.push_back(rule.index());
  }
  for (const Nonterminal start : grammar.starts()) {
    guilty.insert(guilty.end(), lacks_counterpart(grammar.info(start).rule) ? 1 : 0,
                  grammar.info(start).rule.index());
  }
  const std::vector<bool> is_guilty = reachable_from(uses, guilty);
  Culprits culprits;
  for (const Production production : grammar.productions()) {
    culprits.add(changes.is_changed[production] &&
                 is_guilty[grammar.info(grammar.lhs(production)).rule.index()]);
  }
  return culprits;
}

}  // namespace gramprobe::diff
