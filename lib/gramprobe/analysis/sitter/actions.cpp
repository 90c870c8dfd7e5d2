#include "gramprobe/analysis/sitter/actions.hpp"

#include <algorithm>
#include <compare>

namespace gramprobe::sitter {
namespace {

/// The level of the last item, and the variables of all.
bool has_rank(const Automaton& automaton, std::span<const ItemId> items, const SitterRank& rank) {
  const SitterGrammar& grammar = automaton.grammar();
  if (!rank.is_rule) {
    return grammar.levels[automaton.info(items.back()).last.level].name == rank.name;
  }
  return std::ranges::any_of(items, [&](ItemId item) {
    const std::optional<Nonterminal> variable = automaton.info(item).variable;
    return variable && !grammar.variables[*variable].is_helper &&
           grammar.variables[*variable].name == rank.name;
  });
}

/// Numbers compare with each other and with no level; all else only through a list of `precedences`.
std::weak_ordering compare_levels(const Automaton& automaton, ItemId item, std::span<const ItemId> others) {
  const SitterGrammar& grammar = automaton.grammar();
  const SitterLevel& left = grammar.levels[automaton.info(item).last.level];
  const SitterLevel& right = grammar.levels[automaton.info(others.back()).last.level];
  if (left.name.empty() && right.name.empty() &&
      (left.number.value_or(0) != 0 || right.number.value_or(0) != 0)) {
    return left.number.value_or(0) <=> right.number.value_or(0);
  }
  for (const std::vector<SitterRank>& ranks : grammar.syntax->precedences) {
    bool has_left = false;
    bool has_right = false;
    for (const SitterRank& rank : ranks) {
      const bool is_left = has_rank(automaton, {&item, 1}, rank);
      has_left = has_left || is_left;
      has_right = has_right || (!is_left && has_rank(automaton, others, rank));
      if (has_left && has_right) {
        return is_left ? std::weak_ordering::less : std::weak_ordering::greater;
      }
    }
  }
  return std::weak_ordering::equivalent;
}

std::vector<ItemId> highest_of(const Automaton& automaton, std::span<const ItemId> reductions) {
  std::vector<ItemId> kept;
  for (const ItemId item : reductions) {
    const std::weak_ordering order =
        kept.empty() ? std::weak_ordering::equivalent : compare_levels(automaton, item, kept);
    if (std::is_gt(order)) {
      kept.clear();
    }
    if (std::is_gteq(order)) {
      kept.push_back(item);
    }
  }
  return kept;
}

/// `Left` reduces, `Right` shifts, and `Unstated` settles nothing.
Associativity outcome_between(const Automaton& automaton, std::span<const ItemId> continuations,
                              std::span<const ItemId> reductions) {
  bool is_higher = false;
  bool is_lower = false;
  for (const ItemId item : continuations) {
    const std::weak_ordering order = compare_levels(automaton, item, reductions);
    is_higher = is_higher || std::is_gt(order);
    is_lower = is_lower || std::is_lt(order);
  }
  if (is_higher != is_lower) {
    return is_higher ? Associativity::Right : Associativity::Left;
  }
  const Associativity side = automaton.info(reductions.front()).last.side;
  const auto has_side = [&](ItemId item) { return automaton.info(item).last.side == side; };
  return !is_higher && std::ranges::all_of(reductions, has_side) ? side : Associativity::Unstated;
}

bool is_one_repetition(const Automaton& automaton, std::span<const ItemId> items) {
  const std::optional<Nonterminal> variable = automaton.info(items.front()).variable;
  return variable && automaton.grammar().variables[*variable].is_helper &&
         std::ranges::all_of(items, [&](ItemId item) { return automaton.info(item).variable == variable; });
}

}  // namespace

Actions actions_on(Automaton& automaton, State state, Terminal token) {
  Actions actions{automaton.reductions(state, token), automaton.has_transition(state, token)};
  if (actions.reductions.size() + (actions.shifts ? 1 : 0) < 2) {
    return actions;
  }
  actions.rivals = actions.reductions;
  actions.reductions = highest_of(automaton, actions.rivals);
  const std::size_t complete = actions.rivals.size();
  actions.is_settled = actions.reductions.size() < complete;
  if (actions.shifts) {
    const std::vector<ItemId> continuations = automaton.continuations(state, token);
    actions.rivals.insert(actions.rivals.end(), continuations.begin(), continuations.end());
    if (is_one_repetition(automaton, actions.rivals)) {
      actions.shifts = false;
      return actions;
    }
    const Associativity outcome = outcome_between(automaton, continuations, actions.reductions);
    actions.is_settled = actions.is_settled || outcome != Associativity::Unstated;
    if (outcome == Associativity::Right) {
      actions.reductions.clear();
    } else if (outcome == Associativity::Left) {
      actions.shifts = false;
      actions.rivals.resize(complete);
    }
  }
  actions.is_conflict = actions.reductions.size() + (actions.shifts ? 1 : 0) > 1;
  return actions;
}

}  // namespace gramprobe::sitter
