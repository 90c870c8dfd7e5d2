#include "gramprobe/lex/scan/token_lint.hpp"

#include <set>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kMostLabels = 3;

struct Standing {
  bool may_win = false;
  bool matches_empty = false;
  std::set<PatternId> beaten_by{};
};

IdVector<PatternId, Standing> find_standings(const TokenMachine& machine) {
  const Dfa& dfa = machine.dfa();
  IdVector<PatternId, Standing> standings(machine.rules().size());
  IdVector<DfaState, bool> follows_text(dfa.states().size());
  for (const DfaState state : dfa.states()) {
    for (const Dfa::Edge& edge : dfa.edges(state)) {
      follows_text[edge.target] = true;
    }
    for (const PatternId id : dfa.is_expanded(state) ? std::vector<PatternId>() : dfa.contenders(state)) {
      standings[id].may_win = true;
    }
  }
  for (const DfaState state : dfa.states()) {
    bool is_taken = false;  // Behind a rule with a predicate, the next one has its chance.
    for (const PatternId id : follows_text[state] ? dfa.matches(state) : std::span<const PatternId>()) {
      standings[id].may_win = standings[id].may_win || !is_taken;
      standings[id].beaten_by.insert(dfa.matches(state).front());
      is_taken = is_taken || !(machine.rule(id).leaves_a_choice() || machine.lexing() != Lexing::Longest ||
                               machine.first_rule_wins());
    }
  }
  for (const Mode mode : machine.modes()) {
    for (const PatternId id : dfa.matches(machine.start(mode, true))) {
      standings[id].matches_empty = true;
    }
  }
  return standings;
}

class TokenLinter {
 public:
  TokenLinter(const TokenMachine& machine, const Grammar& grammar)
      : machine_(machine), grammar_(grammar), standings_(find_standings(machine)) {}

  [[nodiscard]] Diagnostics run() const {
    IdVector<Terminal, bool> is_settled(grammar_.terminals().size());
    for (const PatternId id : machine_.rules()) {
      if (standings_[id].may_win || machine_.rule(id).trailing || machine_.rule(id).is_for_end ||
          (standings_[id].matches_empty && changes_mode(id))) {
        is_settled[machine_.rule(id).terminal] = true;
      }
    }
    Diagnostics findings;
    for (const PatternId id : machine_.rules()) {
      const ScanRule& rule = machine_.rule(id);
      if (rule.action != ScanRule::Action::Emit || !rule.span) {
        continue;
      }
      if (standings_[id].matches_empty && !changes_mode(id) && grammar_.sitter() == nullptr) {
        findings.push_back(report_empty(id));
      }
      if (!is_settled[rule.terminal] && !standings_[id].beaten_by.empty()) {
        is_settled[rule.terminal] = true;
        findings.push_back(report_shadowed(id));
      }
    }
    return findings;
  }

 private:
  [[nodiscard]] bool changes_mode(PatternId id) const { return !machine_.rule(id).mode_steps.empty(); }

  /// A token is called what its rule is called, since a literal's own name may say nothing: `'+'` and `'+'`.
  [[nodiscard]] std::string name_of_rule(PatternId id) const {
    const ScanRule& rule = machine_.rule(id);
    if (rule.action == ScanRule::Action::Emit && !grammar_.find(rule.name)) {
      return grammar_.name(rule.terminal);
    }
    return rule.name;
  }

  [[nodiscard]] Diagnostic report_empty(PatternId id) const {
    Diagnostic finding =
        diagnose(Code::EmptyToken, machine_.rule(id).span,
                 fmt::format("the token {} can match the empty string", ticked(name_of_rule(id))),
                 "the scanner never gives an empty token; make the pattern take at least one "
                 "character, and the token optional where it is used");
    finding.subject = name_of_rule(id);
    return finding;
  }

  [[nodiscard]] Diagnostic report_shadowed(PatternId id) const {
    std::vector<std::string> winners;
    std::vector<Label> labels{{machine_.rule(id).span, "never matches"}};
    for (const PatternId winner : standings_[id].beaten_by) {
      const std::string name = name_of_rule(winner);
      winners.push_back(name.empty() ? "an earlier rule" : ticked(name));
      if (machine_.rule(winner).span && labels.size() <= kMostLabels) {
        labels.push_back({machine_.rule(winner).span, "matches the same text, and has priority"});
      }
    }
    return {.code = Code::ShadowedToken,
            .severity = Severity::Warning,
            .message = fmt::format("the token {} can never match: all its text goes to {}",
                                   ticked(name_of_rule(id)), listed(winners, "or")),
            .labels = std::move(labels),
            .help = "of two matches of equal length the earlier rule wins; define the narrower token first",
            .subject = name_of_rule(id)};
  }

  const TokenMachine& machine_;
  const Grammar& grammar_;
  IdVector<PatternId, Standing> standings_;
};

}  // namespace

Diagnostics lint_tokens(const TokenMachine& machine, const Grammar& grammar) {
  return TokenLinter(machine, grammar).run();
}

}  // namespace gramprobe
