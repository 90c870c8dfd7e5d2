#include "gramprobe/ambiguity/representatives.hpp"

#include <algorithm>

#include "gramprobe/ambiguity/evident.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"

namespace gramprobe::ambiguity {
namespace {

constexpr std::uint64_t kComparisonSteps = 10'000'000;

/// A production with one token taken out. Equal holes have equal ids.
using Hole = Id<struct HoleTag>;

struct Holes {
  IdVector<Terminal, std::vector<Hole>> of_token;  ///< Ascending.
  IdVector<Hole, std::vector<Terminal>> fillers;
};

/// Numbers the prefixes and suffixes of productions, so that a hole is a pair of numbers however long it is.
Holes find_holes(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  Holes holes{IdVector<Terminal, std::vector<Hole>>(grammar.terminals().size()), {}};
  TupleSet parts;
  TupleSet pairs;
  std::vector<std::uint32_t> suffixes;
  for (const Production production : useful_productions(sets)) {
    const Symbols rhs = grammar.rhs(production);
    suffixes.assign(rhs.size() + 1, parts.add({grammar.lhs(production).index()}).number);
    std::uint32_t prefix = suffixes.back();
    for (std::size_t at = rhs.size(); at > 0; --at) {
      suffixes[at - 1] = parts.add({suffixes[at], rhs[at - 1].index()}).number;
    }
    for (std::size_t at = 0; at < rhs.size(); ++at) {
      if (rhs[at].is_terminal()) {
        const TupleSet::Added added = pairs.add({prefix, suffixes[at + 1]});
        const Hole hole = added.is_new ? holes.fillers.add({}) : Hole(added.number);
        holes.fillers[hole].push_back(rhs[at].terminal());
        holes.of_token[rhs[at].terminal()].push_back(hole);
      }
      prefix = parts.add({prefix, rhs[at].index()}).number;
    }
  }
  for (std::vector<Hole>& list : holes.of_token) {
    std::ranges::sort(list);
  }
  return holes;
}

IdVector<Terminal, bool> tokens_of_duplicates(const Sets& sets) {
  IdVector<Terminal, bool> marks(sets.grammar().terminals().size());
  for (const auto& pair : duplicate_productions(sets)) {
    for (const Symbol symbol : sets.grammar().rhs(pair[0])) {
      if (symbol.is_terminal()) {
        marks[symbol.terminal()] = true;
      }
    }
  }
  return marks;
}

}  // namespace

Representatives find_representatives(const Sets& sets) {
  const Holes holes = find_holes(sets);
  const IdVector<Terminal, bool> is_duplicated = tokens_of_duplicates(sets);
  Representatives representatives;
  for (const Terminal token : sets.grammar().terminals()) {
    representatives.add(token);
  }
  // A token can only be covered by one with as many holes, so those are settled first.
  std::vector<Terminal> order(representatives.begin(), representatives.end());
  std::ranges::stable_sort(order, std::greater<>(),
                           [&](Terminal token) { return holes.of_token[token].size(); });
  IdVector<Terminal, bool> is_needed(order.size());
  Budget budget(kComparisonSteps);
  for (const Terminal token : order) {
    const std::vector<Hole>& own = holes.of_token[token];
    if (!own.empty() && !is_duplicated[token]) {
      const auto rarest = std::ranges::min(own, {}, [&](Hole hole) { return holes.fillers[hole].size(); });
      for (const Terminal other : holes.fillers[rarest]) {
        if (!budget.spend(is_needed[other] ? holes.of_token[other].size() : 1)) {
          break;
        }
        if (is_needed[other] && std::ranges::includes(holes.of_token[other], own)) {
          representatives[token] = other;
          break;
        }
      }
    }
    is_needed[token] = representatives[token] == token;
  }
  return representatives;
}

}  // namespace gramprobe::ambiguity
