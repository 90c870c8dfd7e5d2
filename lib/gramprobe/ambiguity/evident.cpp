#include "gramprobe/ambiguity/evident.hpp"

#include <algorithm>

#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/generate/sample/sampler.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"

namespace gramprobe::ambiguity {
namespace {

/// Two productions with the same shortest yield, or else a cycle.
struct Evidence {
  TreeSize size{};  ///< Of the whole sentence's larger tree.
  std::array<Production, 2> productions{};
  std::vector<Item> loop{};
};

void add_alternatives(const Sets& sets, Production first, Production second, std::vector<Evidence>& out) {
  const TreeSize inner = std::max(sets.yields().of(first), sets.yields().of(second));
  out.push_back({sets.contexts().size(sets.grammar().lhs(first)).whole + inner, {first, second}, {}});
}

void add_empty_alternatives(const Sets& sets, std::vector<Evidence>& out) {
  for (const Production production : useful_productions(sets)) {
    const Production best = sets.yields().best_production(sets.grammar().lhs(production));
    if (sets.yields().of(production).tokens == 0 && best != production) {
      add_alternatives(sets, best, production, out);
    }
  }
}

void add_cycles(const Sets& sets, std::vector<Evidence>& out) {
  for (Recursion& cycle : find_cycles(sets)) {
    const Production innermost = sets.yields().best_production(cycle.members.front());
    const TreeSize size = size_through(sets, sets.contexts(), cycle.loop, innermost);
    out.push_back({size, {}, std::move(cycle.loop)});
  }
}

TreePair trees_of(const Sets& sets, const Evidence& evidence) {
  const Grammar& grammar = sets.grammar();
  TreePair trees;
  if (!evidence.loop.empty()) {
    sets.yields().append_derivation(grammar.symbol_at(evidence.loop.back()), trees[0]);
    trees[1] = sets.contexts().embed(evidence.loop, trees[0]);
    return trees;
  }
  for (const std::size_t side : {0U, 1U}) {
    trees[side].push_back(evidence.productions[side]);
    sets.yields().append_derivation(grammar.rhs(evidence.productions[side]), trees[side]);
  }
  return trees;
}

}  // namespace

std::vector<std::array<Production, 2>> duplicate_productions(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  std::vector<std::array<Production, 2>> duplicates;
  std::vector<Production> sorted;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    sorted.assign(grammar.alternatives(symbol).begin(), grammar.alternatives(symbol).end());
    std::ranges::stable_sort(sorted, [&](Production left, Production right) {
      return std::ranges::lexicographical_compare(grammar.rhs(left), grammar.rhs(right));
    });
    for (std::size_t first = 0, next = 1; next < sorted.size(); ++next) {
      if (!std::ranges::equal(grammar.rhs(sorted[first]), grammar.rhs(sorted[next]))) {
        first = next;
      } else if (sets.contexts().is_useful(sorted[next])) {
        duplicates.push_back({sorted[first], sorted[next]});
      }
    }
  }
  return duplicates;
}

Findings find_evident(const Sets& sets, std::size_t most) {
  std::vector<Evidence> found;
  for (const auto& [first, second] : duplicate_productions(sets)) {
    add_alternatives(sets, first, second, found);
  }
  add_empty_alternatives(sets, found);
  add_cycles(sets, found);
  std::ranges::stable_sort(found, {}, &Evidence::size);
  found.resize(std::min(found.size(), most));

  Findings findings;
  for (const Evidence& evidence : found) {
    if (evidence.size.can_build()) {
      findings.pairs.push_back(trees_of(sets, evidence));
    } else {
      findings.has_unbuilt_pair = true;
    }
  }
  return findings;
}

}  // namespace gramprobe::ambiguity
