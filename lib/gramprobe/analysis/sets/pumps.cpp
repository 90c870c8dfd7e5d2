#include "gramprobe/analysis/sets/pumps.hpp"

#include <algorithm>
#include <map>

#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/base/min_queue.hpp"

namespace gramprobe {

// Follows only the symbols that are not empty, since the tree of an empty one can be of any size.
Sentence shortest_tokens(const Grammar& grammar, const ShortestYields& yields, Symbols symbols) {
  Sentence tokens;
  for (std::vector<Symbol> pending(symbols.rbegin(), symbols.rend()); !pending.empty();) {
    const Symbol symbol = pending.back();
    pending.pop_back();
    if (symbol.is_terminal()) {
      tokens.push_back(symbol.terminal());
    } else if (!yields.is_nullable(symbol)) {
      const Symbols rhs = grammar.rhs(yields.best_production(symbol.nonterminal()));
      pending.insert(pending.end(), rhs.rbegin(), rhs.rend());
    }
  }
  return tokens;
}

Pumps::Pumps(const Sets& sets)
    : grammar_(sets.grammar()), yields_(sets.yields()), children_(grammar_.nonterminals().size()) {
  std::vector<Item> steps;
  for (const Item item : grammar_.items()) {
    if (grammar_.symbol_at(item).is_nonterminal() && yields_.of(grammar_.production_of(item)).exists()) {
      children_[grammar_.owner_of(item)].push_back(item);
      steps.push_back(item);
    }
  }
  const Digraph graph = call_graph(grammar_, steps);
  Digraph reversed{.size = graph.size};
  components_ = strong_components(graph);
  grows_.resize(components_.count);
  std::vector<Digraph::Vertex> growing;
  for (std::size_t edge = 0; edge < steps.size(); ++edge) {
    const Digraph::Vertex from = components_.of[graph.edges[edge].first];
    const Digraph::Vertex to = components_.of[graph.edges[edge].second];
    reversed.edges.emplace_back(to, from);
    if (from == to && beside(steps[edge]).tokens > 0 && !grows_[from]) {
      grows_[from] = true;
      growing.push_back(from);
    }
  }
  is_endless_ = reachable_from(reversed, growing);
}

TreeSize Pumps::beside(Item item) const {
  return yields_.before(item) + yields_.after(item.next()) + kOneProduction;
}

// The callers know that the goal can be reached.
Spine Pumps::shortest_descent(Nonterminal from, const Goal& goal) const {
  using Place = std::pair<Nonterminal, bool>;
  struct Arrival {
    TreeSize size;
    Place from;
    Item item;
  };
  const Place origin(from, false);
  std::map<Place, Arrival> arrivals{{origin, {}}};
  MinQueue<TreeSize, Place> queue;
  Place place = origin;
  while (!goal(place.first, place.second)) {
    for (const Item item : children_[place.first]) {
      const Place next(grammar_.symbol_at(item).nonterminal(), place.second || beside(item).tokens > 0);
      const Arrival arrival{arrivals[place].size + beside(item), place, item};
      const auto [known, is_new] = arrivals.try_emplace(next, arrival);
      if (is_new || arrival.size < known->second.size) {
        known->second = arrival;
        queue.push(arrival.size, next);
      }
    }
    place = queue.pop().second;
  }
  Spine spine;
  for (; place != origin; place = arrivals[place].from) {
    spine.push_back(arrivals[place].item);
  }
  std::reverse(spine.begin(), spine.end());
  return spine;
}

std::optional<Pump> Pumps::pump(Nonterminal symbol) const {
  const Spine way_in = shortest_descent(symbol, [&](Nonterminal at, bool) { return grows_[component(at)]; });
  const Nonterminal core = way_in.empty() ? symbol : grammar_.symbol_at(way_in.back()).nonterminal();
  const Spine loop = shortest_descent(core, [&](Nonterminal at, bool grown) { return at == core && grown; });
  std::vector<Symbol> lead;
  for (const Item item : way_in) {
    std::ranges::copy(grammar_.before(item), std::back_inserter(lead));
  }
  std::vector<Symbol> repeat;
  for (const Item item : loop) {
    std::ranges::copy(grammar_.before(item), std::back_inserter(repeat));
  }
  if (std::ranges::all_of(repeat, [&](Symbol each) { return yields_.is_nullable(each); })) {
    lead.emplace_back(core);
    for (std::size_t index = loop.size(); index-- > 0;) {
      std::ranges::copy(grammar_.after(loop[index].next()), std::back_inserter(repeat));
    }
  }
  TreeSize total;
  for (const std::vector<Symbol>* part : {&lead, &repeat}) {
    std::ranges::for_each(*part, [&](Symbol each) { total = total + yields_.of(each); });
  }
  if (!total.can_build()) {
    return std::nullopt;
  }
  return Pump{shortest_tokens(grammar_, yields_, lead), shortest_tokens(grammar_, yields_, repeat)};
}

}  // namespace gramprobe
