#include "gramprobe/lr_conflicts/sitter_judge.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gramprobe/analysis/sitter/survey.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kMostSitterLabels = 4;

std::string shown_variable(const SitterVariable& variable) {
  return variable.is_helper ? fmt::format("(a repetition in {})", variable.name) : variable.name;
}

std::string as_declaration(const std::vector<std::string>& rules) {
  return fmt::format("`[$.{}]`", joined(rules, ", $."));
}

Label label_for(const Grammar& grammar, const sitter::ItemInfo& item, Terminal token) {
  const SitterGrammar& sitter = *grammar.sitter();
  const SitterVariable& variable = sitter.variables[*item.variable];
  const SitterLevel& level = sitter.levels[item.last.level];
  const std::string shown_level = level.number ? std::to_string(*level.number) : ticked(level.name);
  return {item.next ? sitter.places[item.next->place]
                    : (item.dot > 0 ? sitter.places[item.last.place] : variable.span),
          fmt::format("{} {} {}{}", variable.is_helper ? "the repetition" : ticked(variable.name),
                      item.next ? "goes on with" : "can end before", token_phrase(grammar, token),
                      level == SitterLevel() ? "" : ", at level " + shown_level)};
}

Diagnostic undeclared_conflict(const Grammar& grammar, const SitterConflict& conflict) {
  std::vector<std::string> before;
  for (const Symbol symbol : conflict.before) {
    before.push_back(symbol.is_terminal()
                         ? grammar.name(symbol)
                         : shown_variable(grammar.sitter()->variables[symbol.nonterminal()]));
  }
  const bool can_shift = conflict.items.back().next.has_value();
  Diagnostic finding{
      .code = Code::LrConflict,
      .message =
          fmt::format("{}, tree-sitter cannot choose on {}: {}",
                      before.empty() ? "at the start" : "after " + ticked(abridged(joined(before, " "))),
                      token_phrase(grammar, conflict.token),
                      can_shift ? "go on, or end a rule" : "end one alternative, or another"),
      .help = fmt::format("{}, or add {} to `conflicts` to have the parser try both",
                          can_shift ? "decide it with `prec.left`, `prec.right` or a higher `prec`"
                                    : "give one side a higher `prec`",
                          as_declaration(conflict.rules)),
      .subject = fmt::format("undeclared: {}", joined(conflict.rules, " "))};
  std::set<std::pair<Nonterminal, bool>> shown;
  for (const sitter::ItemInfo& item : conflict.items) {
    if (item.variable && finding.labels.size() < kMostSitterLabels &&
        (shown.emplace(*item.variable, item.next.has_value()).second || conflict.items.size() == 2)) {
      finding.labels.push_back(label_for(grammar, item, conflict.token));
    }
  }
  return finding;
}

void add_needless(const SitterSyntax& syntax, const SitterSurvey& survey, const std::string& wanted,
                  Diagnostics& findings) {
  for (const std::vector<Expression>& declared : syntax.conflicts) {
    std::vector<std::string> rules(declared.size());
    std::ranges::transform(declared, rules.begin(), &Expression::text);
    sort_distinct(rules);
    if (!rules.empty() && (wanted.empty() || std::ranges::count(rules, wanted) > 0) &&
        std::ranges::count(survey.conflicts, rules, &SitterConflict::rules) == 0) {
      findings.push_back(
          diagnose(Severity::Note, Code::LrConflict, declared.front().span,
                   fmt::format("the declared conflict {} never comes up", as_declaration(rules)),
                   "take it out of `conflicts`"));
      findings.back().subject = fmt::format("needless: {}", joined(rules, " "));
    }
  }
}

}  // namespace

ParserVerdict judge_sitter_parser(const Language& language, const Effort& effort,
                                  std::optional<Nonterminal> only_rule) {
  const Grammar& grammar = language.grammar();
  const std::shared_ptr<const SitterSurvey> survey = survey_conflicts(*grammar.sitter(), effort);
  const std::string wanted = only_rule ? grammar.name(*only_rule) : "";
  ParserVerdict verdict;
  std::size_t undeclared = 0;
  for (const SitterConflict& conflict : survey->conflicts) {
    undeclared += conflict.is_declared ? 0 : 1;
    if (!conflict.is_declared && (!only_rule || std::ranges::count(conflict.rules, wanted) > 0)) {
      verdict.findings.push_back(undeclared_conflict(grammar, conflict));
    }
  }
  if (undeclared > 0) {
    verdict.status = Conclusion::Status::Fails;
    verdict.summary = fmt::format("tree-sitter's LR(1) table has {}{} that `conflicts` does not declare",
                                  survey->is_complete ? "" : "at least ", counted(undeclared, "conflict"));
  } else if (!survey->is_complete) {
    verdict.status = Conclusion::Status::Unknown;
    verdict.summary =
        "tree-sitter's LR(1) table was not built within the limits; it has no fault as far as it was";
  } else {
    verdict.summary = fmt::format("tree-sitter's LR(1) table has {}",
                                  survey->conflicts.empty()
                                      ? "no conflicts"
                                      : counted(survey->conflicts.size(), "conflict") + ", as declared");
  }
  if (survey->is_complete) {
    add_needless(*grammar.sitter()->syntax, *survey, wanted, verdict.findings);
  }
  return verdict;
}

}  // namespace gramprobe
