#include "gramprobe/lr_conflicts/groups.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe::lr_conflicts {
namespace {

enum class GroupShape : std::uint8_t {
  Reductions,    ///< Two reductions, on any tokens.
  Operators,     ///< The operators of one rule, among themselves.
  Beginning,     ///< One reduction, against whatever can begin after it.
  Continuation,  ///< One reduction, against the alternatives that go on with one token.
};

using GroupKey = std::tuple<GroupShape, std::uint32_t, std::uint32_t>;

/// Of the items that shift the token, the one that has read the most.
std::optional<Item> shifted_item(const LrAutomaton& automaton, LrState state, Terminal token) {
  const std::span<const Item> kernel = automaton.kernel(automaton.go(state, token));
  const auto furthest =
      std::ranges::max_element(kernel, {}, [&](Item item) { return automaton.grammar().position_of(item); });
  return furthest == kernel.end() ? std::nullopt : std::optional(Item(furthest->index() - 1));
}

Clashes all_clashes(const LrTable& table) {
  std::map<std::tuple<Production, Terminal, LrAction, std::optional<Item>>, std::vector<LrState>> states;
  for (const auto& [cell, reductions] : contested_cells(table)) {
    const auto [state, token] = cell;
    if (table.shifts(state, token) && table.automaton().grammar().lr().is_lemon) {
      for (const Production each : reductions) {  // Each loses to the shift, and meets no other.
        states[{each, token, std::nullopt, shifted_item(table.automaton(), state, token)}].push_back(state);
      }
      continue;
    }
    if (table.shifts(state, token)) {
      states[{reductions.front(), token, std::nullopt, shifted_item(table.automaton(), state, token)}]
          .push_back(state);
    }
    for (const Production later : std::span(reductions).subspan(1)) {
      states[{later, token, reductions.front(), std::nullopt}].push_back(state);
    }
  }
  Clashes clashes;
  for (auto& [key, where] : states) {
    const auto [reduction, token, rival, shifted] = key;
    clashes.push_back({reduction, token, rival, shifted, std::move(where)});
  }
  return clashes;
}

GroupKey group_key(const Grammar& grammar, const Clash& clash) {
  if (clash.rival) {
    return {GroupShape::Reductions, clash.reduction.index(), clash.rival->index()};
  }
  if (is_between_operators(grammar, clash)) {
    // Which side has a level decides the cause and the cure.
    const std::uint32_t levels = (grammar.info(clash.reduction).precedence ? 2U : 0U) +
                                 (grammar.info(clash.token).precedence ? 1U : 0U);
    return {GroupShape::Operators, grammar.lhs(clash.reduction).index(), levels};
  }
  if (!clash.shifted || grammar.position_of(*clash.shifted) == 0 ||
      is_action(grammar, grammar.lhs(clash.reduction))) {
    return {GroupShape::Beginning, clash.reduction.index(), 0};
  }
  const bool takes_operand = grammar.position_of(*clash.shifted) == 1 &&
                             grammar.before(*clash.shifted).front() == grammar.owner_of(*clash.shifted);
  // The operators of another rule are one rival, however many there are.
  return takes_operand ? GroupKey(GroupShape::Beginning, clash.reduction.index(), 1)
                       : GroupKey(GroupShape::Continuation, clash.reduction.index(), clash.token.index());
}

}  // namespace

ContestedCells contested_cells(const LrTable& table) {
  ContestedCells cells;
  for (const LrState state : table.automaton().states()) {
    if (table.counts(state) == LrConflictCounts()) {
      continue;
    }
    for (const auto& [production, lookaheads] : table.automaton().reductions(state)) {
      for (const Terminal token : *lookaheads) {
        if (!table.is_removed(state, token, production)) {
          cells[{state, token}].push_back(production);
        }
      }
    }
  }
  std::erase_if(cells, [&](const auto& cell) {
    return cell.second.size() == 1 && !table.shifts(cell.first.first, cell.first.second);
  });
  return cells;
}

std::vector<Clashes> group_conflicts(const LrTable& table) {
  std::map<GroupKey, std::size_t> numbers;
  std::vector<Clashes> groups;
  for (Clash& clash : all_clashes(table)) {
    const auto [entry, is_new] =
        numbers.emplace(group_key(table.automaton().grammar(), clash), groups.size());
    if (is_new) {
      groups.emplace_back();
    }
    groups[entry->second].push_back(std::move(clash));
  }
  return groups;
}

std::size_t count_of(const Clashes& clashes) {
  std::size_t count = 0;
  for (const Clash& clash : clashes) {
    count += clash.states.size();
  }
  return count;
}

std::vector<Terminal> tokens_of(const Clashes& clashes) {
  std::vector<Terminal> tokens(clashes.size());
  std::ranges::transform(clashes, tokens.begin(), &Clash::token);
  sort_distinct(tokens);
  return tokens;
}

std::vector<Production> reductions_of(const Clashes& clashes) {
  std::vector<Production> productions;
  for (const Clash& clash : clashes) {
    productions.push_back(clash.reduction);
    productions.push_back(clash.rival.value_or(clash.reduction));
  }
  sort_distinct(productions);
  return productions;
}

bool is_action(const Grammar& grammar, Nonterminal symbol) {
  const std::string& name = grammar.name(symbol);
  return grammar.precedence_style() == PrecedenceStyle::Yacc && !grammar.uses(symbol).empty() &&
         (name.starts_with("$@") || name.starts_with('@'));
}

bool is_between_operators(const Grammar& grammar, const Clash& clash) {
  const Symbols rhs = grammar.rhs(clash.reduction);
  const Nonterminal rule = grammar.lhs(clash.reduction);
  // The operand need not be the rule itself: libpcap has `narth : arth '+' arth` and `arth : narth`.
  return clash.shifted && rhs.size() > 1 && rhs.back().is_nonterminal() &&
         grammar.owner_of(*clash.shifted) == rule && grammar.position_of(*clash.shifted) == 1 &&
         grammar.before(*clash.shifted).front() == rhs.back();
}

}  // namespace gramprobe::lr_conflicts
