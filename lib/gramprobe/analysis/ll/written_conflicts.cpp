#include "gramprobe/analysis/ll/written_conflicts.hpp"

#include <algorithm>
#include <unordered_set>

#include "gramprobe/analysis/ll/written_sets.hpp"

namespace gramprobe {
namespace {

std::vector<Nonterminal> rules_that_lead_to_marker(const Grammar& marked) {
  std::vector<Nonterminal> rules;
  IdVector<Nonterminal, bool> is_listed(marked.nonterminals().size(), false);
  const auto add_owner = [&](Item item) {
    if (const Nonterminal owner = marked.owner_of(item); !is_listed[owner]) {
      is_listed[owner] = true;
      rules.push_back(owner);
    }
  };
  const Terminal marker(marked.terminals().size() - 1);
  for (const Item item : marked.items()) {
    if (marked.symbol_at(item) == marker) {
      add_owner(item);
    }
  }
  for (std::size_t done = 0; done < rules.size();) {
    std::ranges::for_each(marked.uses(rules[done++]), add_owner);
  }
  return rules;
}

bool has_conflict_around_marker(const WrittenSets& written) {
  const Grammar& marked = written.sets().grammar();
  for (const Nonterminal rule : rules_that_lead_to_marker(marked)) {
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
