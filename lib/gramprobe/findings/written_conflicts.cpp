#include "gramprobe/findings/written_conflicts.hpp"

#include <algorithm>
#include <unordered_set>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/findings/written_sets.hpp"

namespace gramprobe {
namespace {

/// By symbol.
std::vector<bool> leads_to_marker(const Grammar& marked) {
  Digraph users{.size = marked.symbol_bound()};
  for (const Item item : marked.items()) {
    users.edges.emplace_back(marked.symbol_at(item).index(), Symbol(marked.owner_of(item)).index());
  }
  const Symbol marker = Terminal(marked.terminals().size() - 1);
  return reachable_from(users, {marker.index()});
}

bool has_conflict_around_marker(const WrittenSets& written) {
  const Grammar& marked = written.sets().grammar();
  const std::vector<bool> leads_there = leads_to_marker(marked);
  for (const Nonterminal rule : marked.nonterminals()) {
    if (!leads_there[Symbol(rule).index()]) {
      continue;
    }
    std::unordered_set<Terminal> taken;
    for (const Production production : marked.alternatives(rule)) {
      for (const Terminal token : written.tokens(written.sets().predict(production))) {
        if (taken.contains(token)) {
          return true;
        }
        if (!marked.info(production).is_guarded) {
          taken.insert(token);
        }
      }
    }
  }
  return false;
}

Production first_copy_of(const Grammar& grammar, Production production) {
  while (grammar.info(production).is_copy) {
    production = Production(production.index() - 1);
  }
  return production;
}

}  // namespace

bool is_among_copies(const Grammar& grammar, const Cell& cell) {
  return first_copy_of(grammar, cell.productions.back()) <= cell.productions.front();
}

bool holds_copies(const Grammar& grammar, const Cell& cell) {
  return std::ranges::adjacent_find(cell.productions, [&](Production earlier, Production later) {
           return first_copy_of(grammar, later) <= earlier;
         }) != cell.productions.end();
}

WrittenConflicts::WrittenConflicts(const Language& language)
    : grammar_(language.grammar()),
      counts_copies_(std::ranges::any_of(grammar_.parts().productions, &ProductionInfo::is_copy) &&
                     has_conflict_around_marker(WrittenSets(language))) {}

}  // namespace gramprobe
