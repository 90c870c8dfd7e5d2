#include "gramprobe/conflicts/conflicts.hpp"

#include <algorithm>
#include <map>

#include "gramprobe/findings/written_conflicts.hpp"

namespace gramprobe {
namespace {

bool consumes(const Sets& sets, Production production, Terminal token) {
  return sets.first_after(sets.grammar().first_item(production)).contains(token);
}

}  // namespace

std::string_view name_of(ConflictKind kind) {
  if (kind == ConflictKind::FirstFirst) {
    return "first-first";
  }
  return kind == ConflictKind::FirstFollow ? "first-follow" : "follow-follow";
}

ConflictKind kind_of(const Sets& sets, const Cell& cell) {
  const auto consuming = std::ranges::count_if(
      cell.productions, [&](Production production) { return consumes(sets, production, cell.token); });
  if (consuming > 1) {
    return ConflictKind::FirstFirst;
  }
  return consuming == 1 ? ConflictKind::FirstFollow : ConflictKind::FollowFollow;
}

std::vector<Cell> find_conflicts(const Language& language, const LlTable& table,
                                 std::optional<Nonterminal> rule) {
  const WrittenConflicts written(language);
  std::vector<Cell> conflicts;
  for (const Cell& cell : table.cells()) {
    if (written.contains(cell) && (!rule || language.grammar().info(cell.nonterminal).rule == *rule)) {
      conflicts.push_back(cell);
    }
  }
  return conflicts;
}

std::vector<ConflictGroup> group_conflicts(const Sets& sets, std::span<const Cell> conflicts) {
  using Clash = std::vector<std::pair<Production, bool>>;
  std::map<Clash, std::size_t> group_of;
  std::vector<ConflictGroup> groups;
  for (std::size_t index = 0; index < conflicts.size(); ++index) {
    const Cell& cell = conflicts[index];
    Clash clash;
    for (const Production production : cell.productions) {
      clash.emplace_back(production, consumes(sets, production, cell.token));
    }
    const auto [found, is_new] = group_of.try_emplace(std::move(clash), groups.size());
    if (is_new) {
      groups.push_back({.example = cell});
    }
    groups[found->second].tokens.push_back(cell.token);
    groups[found->second].members.push_back(index);
  }
  const Grammar& grammar = sets.grammar();
  std::ranges::stable_sort(groups, {}, [&](const ConflictGroup& group) {
    return std::pair(grammar.info(group.example.nonterminal).rule,
                     grammar.info(group.example.productions.front()).span.begin());
  });
  return groups;
}

}  // namespace gramprobe
