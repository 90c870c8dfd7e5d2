#include "gramprobe/lint/lint.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/chain_notes.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

void append(Diagnostics& all, const Diagnostics& more) {
  all.insert(all.end(), more.begin(), more.end());
}

/// Sorted, so that they can be a finding's subject.
std::vector<std::string> rules_in(const Grammar& grammar, const Recursion& recursion) {
  std::vector<std::string> names = ticked_rules(grammar, recursion.members);
  sort_distinct(names);
  return names;
}

Note loop_note(const Grammar& grammar, const Recursion& recursion, bool is_cycle) {
  std::vector<std::string> names{shown_name(grammar, recursion.members.front())};
  Note note;
  for (const Item step : recursion.loop) {
    names.push_back(shown_name(grammar, grammar.symbol_at(step)));
    std::vector<Symbol> empty(grammar.before(step).begin(), grammar.before(step).end());
    if (is_cycle) {
      empty.insert(empty.end(), grammar.after(step.next()).begin(), grammar.after(step.next()).end());
    }
    note.rows.push_back(step_row(
        grammar, step,
        empty.empty() ? "" : fmt::format("{} can be empty", abridged(shown_symbols(grammar, empty)))));
  }
  note.text = fmt::format("the loop is {}", abridged(joined(names, " → "), 200));
  shorten_rows(note);
  return note;
}

Diagnostic cycle_finding(const Grammar& grammar, const Recursion& cycle) {
  const Nonterminal first = cycle.members.front();
  const bool is_loop = grammar.info(first).construct == Construct::Loop;
  Diagnostic finding =
      diagnose(Code::Cycle, grammar.span_at(cycle.loop.front()),
               is_loop ? fmt::format("`{}` in `{}` can repeat without reading anything",
                                     shown_name(grammar, first), rule_name(grammar, first))
                       : fmt::format("`{}` can derive just itself", shown_name(grammar, first)),
               is_loop ? "make each round match at least one token"
                       : "break the loop: it gives an input endlessly many trees");
  if (!is_loop) {
    finding.notes.push_back(loop_note(grammar, cycle, true));
  }
  finding.subject = joined(rules_in(grammar, cycle), " ");
  return finding;
}

Diagnostics find_duplicates(const Grammar& grammar) {
  Diagnostics findings;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    std::map<std::pair<std::vector<Symbol>, bool>, Production> seen;
    for (const Production production : grammar.alternatives(symbol)) {
      const ProductionInfo& info = grammar.info(production);
      const auto [earlier, is_new] = seen.try_emplace({info.rhs, info.ends_input}, production);
      if (is_new || grammar.info(earlier->second).is_guarded ||
          grammar.info(symbol).construct == Construct::Variant) {
        continue;
      }
      findings.push_back(
          {.code = Code::DuplicateAlternative,
           .severity = Severity::Warning,
           .message = fmt::format("`{}` has the alternative `{}` twice", rule_name(grammar, symbol),
                                  abridged(shown_alternative(grammar, production))),
           .labels = {{info.span, "again here"}, {grammar.info(earlier->second).span, "first here"}},
           .help = "remove one of them",
           .subject =
               fmt::format("{}: {}", rule_name(grammar, symbol), shown_alternative(grammar, production))});
    }
  }
  return findings;
}

Diagnostics find_spaced_literals(const Grammar& grammar) {
  Diagnostics findings;
  for (const Terminal terminal : grammar.terminals()) {
    const TerminalInfo& info = grammar.info(terminal);
    const std::size_t space = info.text.find(' ', info.text.find_first_not_of(' '));
    if (info.kind == TerminalInfo::Kind::Literal && space != std::string::npos &&
        info.text.find_first_not_of(' ', space) != std::string::npos) {
      findings.push_back(diagnose(
          Code::SpaceInLiteral, info.span, fmt::format("{} is one token with a space in it", info.name),
          fmt::format("if the words are separate tokens, quote each; as one, it hides any conflict on `{}`",
                      info.text.substr(0, space))));
      findings.back().subject = info.text;
    }
  }
  return findings;
}

}  // namespace

Diagnostics lint(const Language& language, const Sets& sets) {
  const Grammar& grammar = language.grammar();
  Diagnostics findings = language.diagnostics();
  append(findings, lint_useless_rules(language));
  append(findings, find_duplicates(grammar));
  for (const Recursion& cycle : find_cycles(sets)) {
    findings.push_back(cycle_finding(grammar, cycle));
  }
  // Bison's strings, such as "end of line", are names for error messages.
  if (!language.traits().is_yacc) {
    append(findings, find_spaced_literals(grammar));
  }
  append(findings, language.lexicon().lint());
  return findings;
}

Diagnostic left_recursion_finding(const Grammar& grammar, const Recursion& recursion) {
  const std::vector<std::string> rules = rules_in(grammar, recursion);
  const bool is_hidden =
      std::ranges::any_of(recursion.loop, [&](Item step) { return grammar.position_of(step) > 0; });
  const bool is_direct = std::ranges::all_of(recursion.loop, [&](Item step) {
    return grammar.info(grammar.symbol_at(step).nonterminal()).rule ==
           grammar.info(recursion.members.front()).rule;
  });
  Diagnostic finding =
      diagnose(Code::LeftRecursion, grammar.span_at(recursion.loop.front()),
               fmt::format("`{}` has {}{}left recursion", rule_name(grammar, recursion.members.front()),
                           is_hidden ? "hidden " : "", is_direct ? "" : "indirect "),
               "no top-down parser can run this; `gramprobe fix` rewrites it");
  finding.notes.push_back(loop_note(grammar, recursion, false));
  if (rules.size() > 1) {
    finding.notes.push_back({fmt::format("{} are left-recursive together", listed(rules))});
  }
  finding.subject = joined(rules, " ");
  return finding;
}

}  // namespace gramprobe
