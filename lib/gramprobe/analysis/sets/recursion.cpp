#include "gramprobe/analysis/sets/recursion.hpp"

#include <algorithm>
#include <map>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

/// The items that stand before a nonterminal which can be first in its production.
std::vector<Item> left_corners(const Sets& sets) {
  std::vector<Item> corners = useful_calls(sets);
  std::erase_if(corners, [&](Item item) { return sets.yields().before(item).tokens != 0; });
  return corners;
}

void complete(const Grammar& grammar, Recursion& recursion) {
  std::vector<Nonterminal>& members = recursion.members;
  sort_distinct(members);
  const auto vertex = [&](Nonterminal member) {
    return static_cast<Digraph::Vertex>(std::ranges::lower_bound(members, member) - members.begin());
  };
  Digraph graph{.size = members.size()};
  for (const Item step : recursion.steps) {
    graph.edges.emplace_back(vertex(grammar.owner_of(step)), vertex(grammar.symbol_at(step).nonterminal()));
  }
  for (const std::size_t edge : shortest_cycle(graph, 0)) {
    recursion.loop.push_back(recursion.steps[edge]);
  }
}

std::vector<Recursion> recursions_along(const Grammar& grammar, const std::vector<Item>& steps) {
  const Digraph graph = call_graph(grammar, steps);
  const Components components = strong_components(graph);
  std::map<std::uint32_t, Recursion> by_component;
  for (std::size_t edge = 0; edge < steps.size(); ++edge) {
    const auto [from, to] = graph.edges[edge];
    if (components.of[from] == components.of[to]) {
      Recursion& recursion = by_component[components.of[from]];
      recursion.members.emplace_back(from);
      recursion.steps.push_back(steps[edge]);
    }
  }
  std::vector<Recursion> recursions;
  for (auto& [component, recursion] : by_component) {
    complete(grammar, recursion);
    recursions.push_back(std::move(recursion));
  }
  std::ranges::sort(recursions, {}, [](const Recursion& each) { return each.members.front(); });
  return recursions;
}

}  // namespace

std::vector<Item> useful_calls(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  std::vector<Item> calls;
  for (const Item item : grammar.items()) {
    if (grammar.symbol_at(item).is_nonterminal() && sets.contexts().is_useful(grammar.production_of(item))) {
      calls.push_back(item);
    }
  }
  return calls;
}

Digraph call_graph(const Grammar& grammar, const std::vector<Item>& calls) {
  Digraph graph{.size = grammar.nonterminals().size()};
  for (const Item call : calls) {
    graph.edges.emplace_back(grammar.owner_of(call).index(), grammar.symbol_at(call).nonterminal().index());
  }
  return graph;
}

std::vector<Recursion> find_left_recursion(const Sets& sets) {
  return recursions_along(sets.grammar(), left_corners(sets));
}

bool is_empty_round(const Grammar& grammar, const Recursion& recursion) {
  return recursion.members.size() == 1 &&
         grammar.info(recursion.members.front()).construct == Construct::Loop;
}

std::vector<Recursion> find_cycles(const Sets& sets) {
  std::vector<Item> steps = left_corners(sets);
  std::erase_if(steps, [&](Item item) { return !sets.is_nullable_after(item.next()); });
  return recursions_along(sets.grammar(), steps);
}

}  // namespace gramprobe
