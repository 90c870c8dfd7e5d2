#include "gramprobe/ambiguity/balance.hpp"

#include <algorithm>

namespace gramprobe::ambiguity {
namespace {

constexpr std::size_t kMostTerminals = 9;  ///< Each pair of them takes passes over all items.
constexpr std::size_t kMostItems = 200;

/// Bounds stay within this, and its negative stands for no bound at all.
constexpr std::int64_t kFar = std::int64_t{1} << 40U;

std::int64_t least_lead(const std::vector<std::int64_t>& bounds, Symbols symbols) {
  std::int64_t sum = 0;
  for (const Symbol symbol : symbols) {
    const std::int64_t bound = bounds[symbol.index()];
    if (bound == -kFar || sum + bound <= -kFar) {
      return -kFar;
    }
    sum = std::min(sum + bound, kFar);
  }
  return sum;
}

// It ends with no production below its rule's bound, so the bounds hold for every tree. A bound that still
// falls after a pass for each rule is given up, which can happen once.
std::vector<std::int64_t> least_leads(const Sets& sets, Terminal ahead, Terminal behind) {
  const Grammar& grammar = sets.grammar();
  std::vector<std::int64_t> bounds(grammar.symbol_bound());
  bounds[Symbol(ahead).index()] = 1;
  bounds[Symbol(behind).index()] = -1;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    bounds[Symbol(symbol).index()] = kFar;
  }
  for (std::size_t pass = 0, last_change = 0; pass <= last_change + 1; ++pass) {
    for (const Production production : grammar.productions()) {
      std::int64_t& bound = bounds[Symbol(grammar.lhs(production)).index()];
      const std::int64_t lead = least_lead(bounds, grammar.rhs(production));
      if (lead < bound && sets.contexts().is_useful(production)) {
        bound = pass > grammar.nonterminals().size() ? -kFar : lead;
        last_change = pass;
      }
    }
  }
  return bounds;
}

}  // namespace

TokenBalance::TokenBalance(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  if (grammar.terminals().size() > kMostTerminals || grammar.items().size() > kMostItems) {
    return;
  }
  for (const Terminal one : grammar.terminals()) {
    for (const Terminal other : IdRange<Terminal>(one.index())) {
      leads_.push_back({least_leads(sets, one, other), least_leads(sets, other, one)});
    }
  }
}

bool TokenBalance::separates(Symbols first, Symbols second) const {
  return std::ranges::any_of(leads_, [&](const std::array<Bounds, 2>& lead) {
    return least_lead(lead[0], first) + least_lead(lead[1], second) > 0 ||
           least_lead(lead[1], first) + least_lead(lead[0], second) > 0;
  });
}

}  // namespace gramprobe::ambiguity
