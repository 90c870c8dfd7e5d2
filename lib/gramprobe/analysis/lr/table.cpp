#include "gramprobe/analysis/lr/table.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

/// In Bison's packed table, under the `lr.default-reduction` that goes with the type.
bool has_default_reduction(const LrTable& table, LrState state, Tokens reduced_on) {
  const LrAutomaton& automaton = table.automaton();
  const auto shifts_error = [&](const LrAutomaton::Transition& transition) {
    const Symbol symbol = transition.symbol;
    return symbol.is_terminal() &&
           automaton.grammar().info(symbol.terminal()).kind == TerminalInfo::Kind::Error &&
           table.shifts(state, symbol.terminal());
  };
  const auto reduces = [&](Terminal token) {
    return !table.shifts(state, token) && !table.is_nonassoc_error(state, token);
  };
  return automaton.type() != LrType::Canonical &&
         std::ranges::none_of(automaton.transitions(state), shifts_error) &&
         std::ranges::any_of(reduced_on, reduces);
}

/// Lemon's packed table does where a state shifts the wildcard, or has nothing to do but one reduction.
bool loses_nonassoc_errors(const LrTable& table, LrState state) {
  const LrAutomaton& automaton = table.automaton();
  bool shifts = false;
  for (const auto& [symbol, target] : automaton.transitions(state)) {
    if (symbol.is_terminal() && table.shifts(state, symbol.terminal()) &&
        automaton.grammar().info(symbol.terminal()).is_wildcard) {
      return true;
    }
    shifts = shifts || symbol.is_nonterminal() || table.shifts(state, symbol.terminal());
  }
  const auto is_taken = [&](const LrAutomaton::Reduction& reduction) {
    return std::ranges::any_of(*reduction.lookaheads, [&](Terminal token) {
      return !table.is_removed(state, token, reduction.production) &&
             !table.is_passed_over(state, token, reduction.production);
    });
  };
  return !shifts && std::ranges::count_if(automaton.reductions(state), is_taken) == 1;
}

}  // namespace

Associativity outcome_of(const std::optional<Precedence>& production,
                         const std::optional<Precedence>& token) {
  if (!production || !token) {
    return Associativity::Unstated;
  }
  if (production->level == token->level) {
    return token->associativity;
  }
  return production->level > token->level ? Associativity::Left : Associativity::Right;
}

LrTable::LrTable(const LrAutomaton& automaton, Declarations declarations)
    : automaton_(automaton), exceptions_(automaton.states().size()), is_reachable_(exceptions_.size()) {
  IdVector<Terminal, bool> is_unshifted(automaton.grammar().terminals().size());
  std::vector<LrState> choices;
  for (const LrState state : automaton.states()) {
    const std::size_t reductions = automaton.reductions(state).size();
    if (reductions > 1 || (reductions == 1 && !automaton.transitions(state).empty())) {
      choices.push_back(state);
      if (automaton.grammar().lr().is_lemon) {
        settle_as_lemon(state, declarations);
      } else if (declarations == Declarations::Applied) {
        settle(state, is_unshifted);
      }
    }
  }
  sort_distinct(settled_);
  find_reachable();
  IdVector<Terminal, std::uint32_t> reducers(is_unshifted.size());
  for (const LrState state : choices) {
    if (is_reachable_[state] || automaton.grammar().lr().keeps_unreachable_states) {
      collect_conflicts(state, reducers);
      counts_.shift_reduce += counts(state).shift_reduce;
      counts_.reduce_reduce += counts(state).reduce_reduce;
    }
  }
}

// The order matters: once a reduction has beaten a shift, later reductions do not meet that shift.
void LrTable::settle(LrState state, IdVector<Terminal, bool>& is_unshifted) {
  const Grammar& grammar = automaton_.grammar();
  Exceptions& exceptions = exceptions_[state];
  for (const auto& [production, lookaheads] : automaton_.reductions(state)) {
    for (const Terminal token : *lookaheads) {
      const Associativity outcome =
          outcome_of(grammar.info(production).precedence, grammar.info(token).precedence);
      if (outcome == Associativity::Unstated || is_unshifted[token] ||
          automaton_.find(state, token) == nullptr) {
        continue;
      }
      settled_.push_back(production);
      if (outcome == Associativity::Right) {
        exceptions.removed.emplace_back(production, token);
        continue;
      }
      is_unshifted[token] = true;
      exceptions.removed.emplace_back(std::nullopt, token);
      if (outcome == Associativity::Forbidden) {
        exceptions.removed.emplace_back(production, token);
        exceptions.errors.push_back(token);
      }
    }
  }
  for (const auto& [action, token] : exceptions.removed) {
    is_unshifted[token] = false;
  }
  std::ranges::sort(exceptions.removed);
  std::ranges::sort(exceptions.errors);
}

void LrTable::settle_as_lemon(LrState state, Declarations declarations) {
  std::map<Terminal, std::vector<Production>> reducers;
  for (const auto& [production, lookaheads] : automaton_.reductions(state)) {
    for (const Terminal token : *lookaheads) {
      reducers[token].push_back(production);
    }
  }
  for (auto& [token, productions] : reducers) {
    settle_as_lemon(state, token, std::move(productions), declarations);
  }
  Exceptions& exceptions = exceptions_[state];
  std::ranges::sort(exceptions.removed);
  std::ranges::sort(exceptions.passed_over);
  if (!exceptions.errors.empty() && loses_nonassoc_errors(*this, state)) {
    exceptions.errors.clear();
  }
}

// An action that has lost, with or without precedence, meets no later one. `open` has those that are left.
void LrTable::settle_as_lemon(LrState state, Terminal token, std::vector<Production> open,
                              Declarations declarations) {
  const Grammar& grammar = automaton_.grammar();
  Exceptions& exceptions = exceptions_[state];
  const auto precedence_of = [&](Production production) {
    return declarations == Declarations::Applied ? grammar.info(production).precedence : std::nullopt;
  };
  // Lemon has no reduction for a class and no lookahead `error`, so it counts no conflict of theirs.
  const auto is_counted = [&](LrAction action) {
    return grammar.info(token).kind != TerminalInfo::Kind::Error &&
           !(action && grammar.info(*action).is_class_member);
  };
  LrAction holder;
  if (automaton_.find(state, token) == nullptr) {
    holder = open.front();
    open.erase(open.begin());
  }
  for (const Production rival : open) {
    const std::optional<Precedence> held = holder ? precedence_of(*holder) : grammar.info(token).precedence;
    const bool is_tie = holder && held == precedence_of(rival);
    const Associativity outcome = is_tie ? Associativity::Unstated : outcome_of(precedence_of(rival), held);
    if (outcome == Associativity::Unstated) {
      exceptions.passed_over.emplace_back(rival, token);
      (holder ? exceptions.counts.reduce_reduce : exceptions.counts.shift_reduce) +=
          is_counted(holder) && is_counted(rival) ? 1U : 0U;
      continue;
    }
    settled_.push_back(rival);
    exceptions.removed.emplace_back(outcome == Associativity::Right ? rival : holder, token);
    if (outcome == Associativity::Forbidden) {
      exceptions.errors.push_back(token);
    }
    holder = outcome == Associativity::Right ? holder : rival;
  }
}

void LrTable::find_reachable() {
  std::vector<LrState> pending;
  for (const LrState state : IdRange<LrState>(automaton_.grammar().starts().size())) {
    is_reachable_[state] = true;
    pending.push_back(state);
  }
  while (!pending.empty()) {
    const LrState state = pending.back();
    pending.pop_back();
    for (const auto& [symbol, target] : automaton_.transitions(state)) {
      if (!is_reachable_[target] &&
          (symbol.is_nonterminal() || !is_removed(state, symbol.terminal(), std::nullopt))) {
        is_reachable_[target] = true;
        pending.push_back(target);
      }
    }
  }
}

void LrTable::collect_conflicts(LrState state, IdVector<Terminal, std::uint32_t>& reducers) {
  const auto reductions = automaton_.reductions(state);
  std::vector<Terminal> reduced_on;
  for (const auto& [production, lookaheads] : reductions) {
    for (const Terminal token : *lookaheads) {
      if (!is_removed(state, token, production) && reducers[token]++ == 0) {
        reduced_on.push_back(token);
      }
    }
  }
  // Bison's GLR parser tries reductions that compete with each other even on a token that is an error, unless
  // the state has no default reduction: its table then has no entry for the token at all.
  if (automaton_.grammar().lr().is_glr && has_default_reduction(*this, state, reduced_on)) {
    std::erase_if(exceptions_[state].errors, [&](Terminal token) { return reducers[token] > 1; });
  }
  for (const auto& [production, lookaheads] : reductions) {
    LrConflict conflict{state, production};
    std::ranges::copy_if(*lookaheads, std::back_inserter(conflict.tokens), [&](Terminal token) {
      return (reducers[token] > 1 || shifts(state, token)) && !forbids(state, token, conflict.production);
    });
    if (!conflict.tokens.empty()) {
      conflicts_.push_back(std::move(conflict));
    }
  }
  LrConflictCounts& counts = exceptions_[state].counts;
  for (const Terminal token : reduced_on) {
    const std::uint32_t rivals = std::exchange(reducers[token], 0) - 1;
    if (!automaton_.grammar().lr().is_lemon) {
      counts.shift_reduce += shifts(state, token) ? 1U : 0U;
      counts.reduce_reduce += rivals;
    }
  }
}

bool LrTable::leaves_one_tree() const {
  return conflicts_.empty() && std::ranges::all_of(automaton_.grammar().starts(), [&](Nonterminal start) {
           return automaton_.kernel(automaton_.go(automaton_.accepting(start), automaton_.end())).empty();
         });
}

bool LrTable::is_removed(LrState state, Terminal token, LrAction action) const {
  return std::ranges::binary_search(exceptions_[state].removed, std::pair(action, token));
}

bool LrTable::is_passed_over(LrState state, Terminal token, Production production) const {
  return std::ranges::binary_search(exceptions_[state].passed_over, std::pair(production, token));
}

bool LrTable::shifts(LrState state, Terminal token) const {
  return automaton_.find(state, token) != nullptr && !is_removed(state, token, std::nullopt);
}

bool LrTable::has_conflict(LrState state, Terminal token) const {
  const auto reductions = std::ranges::count_if(automaton_.reductions(state), [&](const auto& reduction) {
    return reduction.lookaheads->contains(token) && !forbids(state, token, reduction.production);
  });
  return reductions > 1 || (reductions == 1 && shifts(state, token));
}

bool LrTable::forbids(LrState state, Terminal token, LrAction action) const {
  return is_nonassoc_error(state, token) || is_removed(state, token, action);
}

std::vector<Terminal> LrTable::forbidden_tokens(LrState state, Production production) const {
  const Exceptions& exceptions = exceptions_[state];
  std::vector<Terminal> tokens = exceptions.errors;
  for (auto entry =
           std::ranges::lower_bound(exceptions.removed, std::pair(LrAction(production), kEndOfInput));
       entry != exceptions.removed.end() && entry->first == production; ++entry) {
    tokens.push_back(entry->second);
  }
  sort_distinct(tokens);
  return tokens;
}

bool LrTable::is_nonassoc_error(LrState state, Terminal token) const {
  return std::ranges::binary_search(exceptions_[state].errors, token);
}

std::optional<LrAction> LrTable::choice(LrState state, Terminal token) const {
  if (shifts(state, token)) {
    return LrAction();
  }
  for (const auto& [production, lookaheads] : automaton_.reductions(state)) {
    if (lookaheads->contains(token) && !forbids(state, token, production) &&
        !is_passed_over(state, token, production)) {
      return LrAction(production);
    }
  }
  return std::nullopt;
}

}  // namespace gramprobe
