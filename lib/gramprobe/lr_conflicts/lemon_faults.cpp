#include "gramprobe/lr_conflicts/lemon_faults.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe::lr_conflicts {
namespace {

/// For each symbol by which a state shifts a token, an item that stands just after it.
std::vector<Item> ways_to_shift(const LrAutomaton& automaton, LrState state, LrState target) {
  const Grammar& grammar = automaton.grammar();
  std::vector<Item> ways;
  bool has_plain_way = false;
  for (const Item item : automaton.kernel(target)) {
    if (grammar.info(grammar.production_of(item)).is_class_member) {
      ways.push_back(automaton.kernel(automaton.go(state, grammar.owner_of(item))).front());
    } else if (!std::exchange(has_plain_way, true)) {
      ways.push_back(item);
    }
  }
  return ways;
}

Diagnostic shift_conflict(const Grammar& grammar, Terminal token, Item first, Item second) {
  const auto symbol = [&](Item item) { return ticked(grammar.name(grammar.symbol_at(item))); };
  Diagnostic finding = diagnose(Severity::Error, Code::LrConflict, grammar.span_at(first),
                                fmt::format("Lemon cannot choose on {}: shift it as {}, or as {}",
                                            token_phrase(grammar, token), symbol(first), symbol(second)),
                                "take the token out of the class, and give it a rule of its own");
  finding.labels.push_back({grammar.span_at(second), "can take the same token"});
  std::vector<std::string> sides{shown_production(grammar, grammar.production_of(first)),
                                 shown_production(grammar, grammar.production_of(second))};
  sort_distinct(sides);
  finding.subject = fmt::format("shift/shift: {}", joined(sides, " / "));
  return finding;
}

void find_shift_conflicts(const LrAutomaton& automaton, LemonFaults& faults) {
  const Grammar& grammar = automaton.grammar();
  std::set<std::pair<Item, Item>> told;
  for (const LrState state : automaton.states()) {
    for (const auto& [symbol, target] : automaton.transitions(state)) {
      const std::vector<Item> ways =
          symbol.is_terminal() ? ways_to_shift(automaton, state, target) : std::vector<Item>();
      if (ways.size() > 1) {
        faults.shift_shift += ways.size() - 1;
        if (told.emplace(ways[0], ways[1]).second) {
          faults.findings.push_back(shift_conflict(grammar, symbol.terminal(), Item(ways[0].index() - 1),
                                                   Item(ways[1].index() - 1)));
        }
      }
    }
  }
}

void find_unreduced(const LrTable& table, Diagnostics& findings) {
  const LrAutomaton& automaton = table.automaton();
  const Grammar& grammar = automaton.grammar();
  IdVector<Production, bool> is_reduced(grammar.productions().size());
  for (const LrState state : automaton.states()) {
    for (const auto& [production, lookaheads] : automaton.reductions(state)) {
      const auto is_left = [&, reduced = production](Terminal token) {
        return !table.is_removed(state, token, reduced) && !table.is_passed_over(state, token, reduced);
      };
      is_reduced[production] = is_reduced[production] || std::ranges::any_of(*lookaheads, is_left);
    }
  }
  for (const Production production : grammar.productions()) {
    if (!is_reduced[production] && !grammar.info(production).is_class_member) {
      const std::string shown = shown_production(grammar, production);
      const bool is_useful =
          std::ranges::count(automaton.alternatives(grammar.lhs(production)), production) > 0;
      findings.push_back(
          diagnose(Severity::Error, Code::DeadAlternative, grammar.info(production).span,
                   fmt::format("Lemon's parser can never reduce {}", ticked(abridged(shown))),
                   is_useful ? "on every token that can follow, it loses by precedence or at a conflict"
                             : "it is part of no sentence"));
      findings.back().subject = shown;
    }
  }
}

}  // namespace

LemonFaults find_lemon_faults(const LrTable& table) {
  const Grammar& grammar = table.automaton().grammar();
  LemonFaults faults;
  find_shift_conflicts(table.automaton(), faults);
  find_unreduced(table, faults.findings);
  for (const Nonterminal start : grammar.starts()) {
    if (!grammar.uses(start).empty()) {
      faults.findings.push_back(diagnose(
          Severity::Error, Code::LrConflict, grammar.span_at(grammar.uses(start).front()),
          fmt::format("Lemon refuses a start rule that is used, as {} is here", ticked(grammar.name(start))),
          fmt::format("start from a new rule: `input ::= {}.`", grammar.name(start))));
      faults.findings.back().subject = fmt::format("used start: {}", grammar.name(start));
    }
  }
  return faults;
}

}  // namespace gramprobe::lr_conflicts
