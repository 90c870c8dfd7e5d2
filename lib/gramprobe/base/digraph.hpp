/// Directed graphs on numbered vertices. The algorithms are Boost.Graph's, kept behind this header because
/// its own headers are slow to compile. None of them recurses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace gramprobe {

struct Digraph {
  using Vertex = std::uint32_t;
  using Edge = std::pair<Vertex, Vertex>;

  std::size_t size = 0;
  std::vector<Edge> edges{};
};

struct Components {
  std::size_t count = 0;

  /// For each vertex. No edge leads to a component with a higher number.
  std::vector<std::uint32_t> of{};
};

/// Time: O(V + E).
[[nodiscard]] Components strong_components(const Digraph& graph);

/// The vertices that can be reached from any of `sources`, which are among them.
[[nodiscard]] std::vector<bool> reachable_from(const Digraph& graph,
                                               const std::vector<Digraph::Vertex>& sources);

/// A shortest cycle through `vertex`, as indices into `graph.edges`; empty if there is none.
[[nodiscard]] std::vector<std::size_t> shortest_cycle(const Digraph& graph, Digraph::Vertex vertex);

}  // namespace gramprobe
