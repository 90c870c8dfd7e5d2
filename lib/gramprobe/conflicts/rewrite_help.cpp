#include "gramprobe/conflicts/rewrite_help.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "gramprobe/transform/lookaheads.hpp"
#include "gramprobe/transform/rewrite.hpp"
#include "gramprobe/transform/splice.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kMostItems = 10'000;
constexpr std::uint64_t kSteps = 4'000'000;
constexpr std::size_t kMostLines = 12;

using Rules = std::set<Nonterminal>;

/// For each of the user's rules, those that were rewritten for its sake.
std::map<Nonterminal, Rules> rewritten_for(const Workbench& bench) {
  std::map<Nonterminal, Rules> rewritten;
  for (const RewriteStep& step : bench.steps) {
    if (bench.rules[step.rule].is_removed) {
      continue;
    }
    rewritten[step.rule].insert(step.rule);
    for (const Nonterminal involved : step.involved) {
      rewritten[involved].insert(step.rule);
    }
  }
  return rewritten;
}

Rules still_at_fault(const Workbench& bench) {
  Rules rules;
  for (const Nonterminal symbol : Lookaheads(bench).at_fault()) {
    rules.insert(bench.rules[symbol].owner);
  }
  return rules;
}

std::string help_for(const Workbench& bench, const SplicedGrammar& spliced, const Rules& rules) {
  std::string lines;
  for (const Nonterminal rule : rules) {
    if (const auto text = spliced.rules.find(rule); text != spliced.rules.end()) {
      lines += '\n' + text->second;
    }
  }
  const std::string names = bench.shown(std::vector(rules.begin(), rules.end()));
  if (static_cast<std::size_t>(std::ranges::count(lines, '\n')) > kMostLines) {
    return fmt::format("`gramprobe fix` removes this by rewriting {}", names);
  }
  return lines.empty() ? "" : fmt::format("`gramprobe fix` removes this by rewriting {}:{}", names, lines);
}

}  // namespace

void add_rewrite_help(const Language& language, const Effort& effort, Diagnostics& findings) {
  if (findings.empty() || language.traits().is_read_only || language.grammar().items().size() > kMostItems) {
    return;
  }
  const Workbench bench =
      rewrite_grammar(language, {.effort = effort, .steps = kSteps, .removes_useless = false}).bench;
  const std::map<Nonterminal, Rules> rewritten = rewritten_for(bench);
  const Rules at_fault = still_at_fault(bench);
  const SplicedGrammar spliced = splice_rules(language, bench);
  std::map<std::size_t, Nonterminal> rule_from;
  for (const Rule& rule : language.syntax().rules) {
    if (rule.span.source() == language.source() && !is_midrule_action(rule.name)) {
      rule_from.emplace(rule.span.begin(), bench.original->find(rule.name).value_or(Symbol()).nonterminal());
    }
  }
  for (Diagnostic& finding : findings) {
    const auto next = rule_from.upper_bound(finding.place().begin());
    if (finding.place().source() != language.source() || next == rule_from.begin()) {
      continue;
    }
    const Nonterminal rule = std::prev(next)->second;
    const auto rules = rewritten.find(rule);
    const auto is_at_fault = [&](Nonterminal each) { return at_fault.contains(each); };
    if (rules != rewritten.end() && !is_at_fault(rule) && std::ranges::none_of(rules->second, is_at_fault)) {
      finding.help = help_for(bench, spliced, rules->second);
    }
  }
}

}  // namespace gramprobe
