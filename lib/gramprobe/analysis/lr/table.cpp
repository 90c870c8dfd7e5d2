#include "gramprobe/analysis/lr/table.hpp"

#include <algorithm>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

/// Comparing levels has the outcomes that associativity has: `Left` reduces and `Right` shifts.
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

}  // namespace

LrTable::LrTable(const LrAutomaton& automaton, Declarations declarations)
    : automaton_(automaton), exceptions_(automaton.states().size()) {
  IdVector<Terminal, bool> is_unshifted(automaton.grammar().terminals().size());
  IdVector<Terminal, std::uint32_t> actions(is_unshifted.size());
  for (const LrState state : automaton.states()) {
    const std::size_t reductions = automaton.reductions(state).size();
    if (reductions > 1 || (reductions == 1 && !automaton.transitions(state).empty())) {
      if (declarations == Declarations::Applied) {
        settle(state, is_unshifted);
      }
      collect_conflicts(state, actions);
    }
  }
  sort_distinct(settled_);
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

void LrTable::collect_conflicts(LrState state, IdVector<Terminal, std::uint32_t>& actions) {
  const auto reductions = automaton_.reductions(state);
  for (const auto& [production, lookaheads] : reductions) {
    for (const Terminal token : *lookaheads) {
      actions[token] += forbids(state, token, production) ? 0U : 1U;
    }
  }
  for (const auto& [production, lookaheads] : reductions) {
    LrConflict conflict{state, production};
    for (const Terminal token : *lookaheads) {
      const bool shifts = automaton_.find(state, token) != nullptr && !forbids(state, token, std::nullopt);
      if ((shifts || actions[token] > 1) && !forbids(state, token, production)) {
        conflict.tokens.push_back(token);
      }
    }
    if (!conflict.tokens.empty()) {
      conflicts_.push_back(std::move(conflict));
    }
  }
  for (const auto& [production, lookaheads] : reductions) {
    for (const Terminal token : *lookaheads) {
      actions[token] = 0;
    }
  }
}

bool LrTable::forbids(LrState state, Terminal token, LrAction action) const {
  return is_nonassoc_error(state, token) ||
         std::ranges::binary_search(exceptions_[state].removed, std::pair(action, token));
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
  if (automaton_.find(state, token) != nullptr && !forbids(state, token, std::nullopt)) {
    return LrAction();
  }
  for (const auto& [production, lookaheads] : automaton_.reductions(state)) {
    if (lookaheads->contains(token) && !forbids(state, token, production)) {
      return LrAction(production);
    }
  }
  return std::nullopt;
}

}  // namespace gramprobe
