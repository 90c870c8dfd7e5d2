#include "gramprobe/base/digraph.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace gramprobe {
namespace {

/// Each edge carries its index in `Digraph::edges`.
using BoostGraph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, std::size_t>;

BoostGraph to_boost(const Digraph& graph) {
  std::vector<std::size_t> indices(graph.edges.size());
  std::iota(indices.begin(), indices.end(), std::size_t{0});
  return {boost::edges_are_unsorted_multi_pass, graph.edges.begin(), graph.edges.end(), indices.begin(),
          graph.size};
}

template <class Value>
auto by_vertex(std::vector<Value>& values) {
  return boost::make_iterator_property_map(values.begin(), boost::identity_property_map());
}

/// For each vertex, the first edge that a breadth-first search finds into it.
using Arrivals = std::vector<std::optional<std::size_t>>;

class ArrivalRecorder : public boost::default_bfs_visitor {
 public:
  explicit ArrivalRecorder(Arrivals& arrivals) : arrivals_(&arrivals) {}

  void examine_edge(BoostGraph::edge_descriptor edge, const BoostGraph& graph) const {
    std::optional<std::size_t>& arrival = (*arrivals_)[boost::target(edge, graph)];
    arrival = arrival.value_or(graph[edge]);
  }

 private:
  Arrivals* arrivals_;
};

Arrivals search_from(const Digraph& graph, const std::vector<Digraph::Vertex>& sources) {
  Arrivals arrivals(graph.size);
  std::vector<boost::default_color_type> colours(graph.size);
  boost::queue<BoostGraph::vertex_descriptor> queue;
  boost::breadth_first_search(to_boost(graph), sources.begin(), sources.end(), queue,
                              ArrivalRecorder(arrivals), by_vertex(colours));
  return arrivals;
}

}  // namespace

Components strong_components(const Digraph& graph) {
  Components components{.of = std::vector<std::uint32_t>(graph.size)};
  if (graph.size > 0) {
    components.count = boost::strong_components(to_boost(graph), by_vertex(components.of));
  }
  return components;
}

std::vector<bool> reachable_from(const Digraph& graph, const std::vector<Digraph::Vertex>& sources) {
  std::vector<bool> reached;
  for (const auto& arrival : search_from(graph, sources)) {
    reached.push_back(arrival.has_value());
  }
  for (const Digraph::Vertex source : sources) {
    reached[source] = true;
  }
  return reached;
}

std::vector<std::size_t> shortest_cycle(const Digraph& graph, Digraph::Vertex vertex) {
  const Arrivals arrivals = search_from(graph, {vertex});
  std::vector<std::size_t> cycle;
  for (Digraph::Vertex at = vertex; arrivals[at] && (cycle.empty() || at != vertex);) {
    cycle.push_back(*arrivals[at]);
    at = graph.edges[cycle.back()].first;
  }
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

}  // namespace gramprobe
