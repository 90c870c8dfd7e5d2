#include "gramprobe/lr_conflicts/judge.hpp"

#include <algorithm>
#include <iterator>
#include <memory>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/ambiguity/lost_sentences.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/lr_conflicts/cures.hpp"
#include "gramprobe/lr_conflicts/evidence.hpp"
#include "gramprobe/lr_conflicts/expectations.hpp"
#include "gramprobe/lr_conflicts/lemon_faults.hpp"
#include "gramprobe/lr_conflicts/wording.hpp"

namespace gramprobe {
namespace {

using namespace lr_conflicts;

std::vector<Production> productions_involved(const LrAutomaton& automaton, const Clashes& clashes) {
  const Grammar& grammar = automaton.grammar();
  std::vector<Production> productions = reductions_of(clashes);
  for (const Production production : reductions_of(clashes)) {
    if (is_action(grammar, grammar.lhs(production))) {
      productions.push_back(grammar.production_of(grammar.uses(grammar.lhs(production)).front()));
    }
  }
  for (const Clash& clash : clashes) {
    for (const LrState state : clash.shifted ? std::span(clash.states) : std::span<const LrState>()) {
      for (const Item item : automaton.kernel(automaton.go(state, clash.token))) {
        productions.push_back(grammar.production_of(item));
      }
    }
  }
  sort_distinct(productions);
  return productions;
}

std::vector<LrConflictGroup> groups_in(const LrTable& table, std::optional<Nonterminal> only_rule) {
  const Grammar& grammar = table.automaton().grammar();
  std::vector<LrConflictGroup> groups;
  for (Clashes& clashes : group_conflicts(table)) {
    LrConflictGroup group{.tokens = tokens_of(clashes),
                          .productions = productions_involved(table.automaton(), clashes)};
    (clashes.front().rival ? group.reduce_reduce : group.shift_reduce) = count_of(clashes);
    group.clashes = std::move(clashes);
    const auto is_wanted = [&](Production each) { return grammar.info(grammar.lhs(each)).rule == only_rule; };
    if (!only_rule || std::ranges::any_of(group.productions, is_wanted)) {
      groups.push_back(std::move(group));
    }
  }
  return groups;
}

/// Callers know only the flat grammar, in which the end of the input is no symbol of a rule.
void restate_flat(const Grammar& flat, Terminal end, LrConflictGroup& group) {
  std::ranges::replace(group.tokens, end, kEndOfInput);
  std::ranges::sort(group.tokens);
  for (const Production production : std::exchange(group.productions, {})) {
    std::ranges::copy(flat_copies(flat, production), std::back_inserter(group.productions));
  }
  if (std::optional<LostSentence>& lost = group.evidence.lost) {
    lost = ambiguity::flat_loss(flat, std::move(*lost));
  }
}

/// Bison cannot tell which conflicts a number was meant for, so one too many makes errors of all of its kind.
Severity severity_of(const LrConflictGroup& group, LrConflictCounts found, LrConflictCounts expected) {
  const bool is_beyond = group.shift_reduce > 0 ? found.shift_reduce > expected.shift_reduce
                                                : found.reduce_reduce > expected.reduce_reduce;
  if (is_beyond || expected == LrConflictCounts()) {
    return Severity::Error;
  }
  return group.evidence.lost ? Severity::Warning : Severity::Note;
}

std::string expectation_clause(const Language& language, const LrJudgement& judgement) {
  const LrConflictCounts expected = expected_counts(language);
  const bool ignores_declared = judgement.reduce_reduce > 0 && !language.grammar().lr().is_glr &&
                                language.syntax().expected_reduce_reduce;
  const std::string_view aside = ignores_declared ? " (`%expect-rr` applies only to GLR parsers)" : "";
  if (expected == LrConflictCounts()) {
    return std::string(aside);
  }
  if (expected == LrConflictCounts{judgement.shift_reduce, judgement.reduce_reduce}) {
    return ", as declared";
  }
  return fmt::format(", but the grammar declares {}{}",
                     counted_conflicts(expected.shift_reduce, expected.reduce_reduce), aside);
}

std::string summary_of(const Language& language, const LrJudgement& judgement,
                       std::optional<Nonterminal> only_rule) {
  const Grammar& grammar = language.grammar();
  std::string summary = fmt::format("the {} table{} has {}{}", name_of(grammar.lr().type),
                                    grammar.lr().is_glr ? " of the GLR parser" : "",
                                    counted_conflicts(judgement.shift_reduce, judgement.reduce_reduce),
                                    expectation_clause(language, judgement));
  if (judgement.shift_reduce + judgement.reduce_reduce == 0) {
    return summary;
  }
  summary += fmt::format("; {}{}", counted(judgement.groups.size(), "cause"),
                         only_rule ? fmt::format(" in {}", ticked(grammar.name(*only_rule))) : "");
  const auto losing = std::ranges::count_if(
      judgement.groups, [](const auto& group) { return group.evidence.lost.has_value(); });
  if (grammar.lr().is_glr || judgement.groups.empty()) {
    return summary;
  }
  return losing == 0 ? fmt::format("{}, and no lost input was found", summary)
                     : fmt::format("{}, {} shown to lose valid input", summary, losing);
}

void add_lemon_faults(const LrTable& table, ParserVerdict& verdict) {
  LemonFaults faults = find_lemon_faults(table);
  if (faults.findings.empty()) {
    return;
  }
  verdict.summary +=
      faults.shift_shift > 0
          ? fmt::format("; Lemon also has {}", counted(faults.shift_shift, "shift/shift conflict"))
          : fmt::format("; Lemon refuses {}", counted(faults.findings.size(), "alternative"));
  verdict.status = Conclusion::Status::Fails;
  std::ranges::move(faults.findings, std::back_inserter(verdict.findings));
}

}  // namespace

LrJudgement examine_lr_parser(const Language& language, const Sets& sets, const Effort& effort,
                              std::optional<Nonterminal> only_rule) {
  const Grammar& grammar = marked_grammar(sets.grammar());
  Budget budget(Budget::kUnlimited, effort.deadline);
  const std::unique_ptr<const LrAutomaton> automaton =
      LrAutomaton::build(grammar, ShortestYields::ErrorToken::IsAToken, budget);
  if (!automaton) {
    return {
        .verdict = {.status = Conclusion::Status::Unknown,
                    .summary = fmt::format("the {} table {}", name_of(grammar.lr().type),
                                           has_passed(effort.deadline) ? "was not built within the time limit"
                                                                       : "is too large to build")}};
  }
  const LrTable table(*automaton, LrTable::Declarations::Applied);
  const LrConflictCounts found = table.counts();
  const LrConflictCounts expected = expected_counts(language);
  LrJudgement judgement{.groups = groups_in(table, only_rule),
                        .shift_reduce = found.shift_reduce,
                        .reduce_reduce = found.reduce_reduce};
  if (&grammar == &sets.grammar()) {
    gather_evidence(sets, table, effort, judgement.groups);
  } else {
    gather_evidence(Sets(grammar), table, effort, judgement.groups);
  }
  std::ranges::stable_sort(judgement.groups, {}, [&](const LrConflictGroup& group) {
    return std::pair(severity_of(group, found, expected) != Severity::Error, !group.evidence.lost);
  });
  find_cures(table, effort, judgement.groups);

  ParserVerdict& verdict = judgement.verdict;
  for (LrConflictGroup& group : judgement.groups) {
    verdict.findings.push_back(
        describe_conflicts(language, table, group, severity_of(group, found, expected)));
    restate_flat(sets.grammar(), automaton->end(), group);
  }
  const Diagnostics unmet = unmet_expectations(language, table);
  verdict.findings.insert(verdict.findings.end(), unmet.begin(), unmet.end());
  verdict.status = found == expected && unmet.empty() ? Conclusion::Status::Holds : Conclusion::Status::Fails;
  verdict.summary = summary_of(language, judgement, only_rule);
  if (found == expected && !unmet.empty()) {
    verdict.summary += "; the `%expect` of an alternative is not met";
  }
  if (grammar.lr().is_lemon) {
    add_lemon_faults(table, verdict);
  }
  return judgement;
}

ParserVerdict judge_lr_parser(const Language& language, const Sets& sets, const Effort& effort,
                              std::optional<Nonterminal> only_rule) {
  ParserVerdict verdict = examine_lr_parser(language, sets, effort, only_rule).verdict;
  std::stable_partition(verdict.findings.begin(), verdict.findings.end(),
                        [](const Diagnostic& finding) { return finding.severity == Severity::Error; });
  return verdict;
}

}  // namespace gramprobe
