/// Directed graphs on numbered vertices. The algorithms are Boost.Graph's, kept behind this header because
/// its own headers are slow to compile. None of them recurses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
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

/// Reachability where a step needs several things at once, as `A -> B C` makes A productive only if both B
/// and C are. A `Key` has an `index()` below `count`. Time: linear (Dowling and Gallier).
template <class Key>
class HornClauses {
 public:
  explicit HornClauses(std::size_t count) : waiting_(count) {}

  /// `head` holds if all of `needs` do.
  void add(Key head, std::span<const Key> needs = {}) {
    for (const Key need : needs) {
      waiting_[need.index()].push_back(clauses_.size());
    }
    clauses_.push_back({head, needs.size()});
    if (needs.empty()) {
      proved_.push_back(head);
    }
  }

  /// By index, what must hold.
  [[nodiscard]] std::vector<bool> solve() && {
    std::vector<bool> holds(waiting_.size());
    while (!proved_.empty()) {
      const std::size_t index = proved_.back().index();
      proved_.pop_back();
      holds[index] = true;
      for (const std::size_t clause : std::exchange(waiting_[index], {})) {
        if (--clauses_[clause].missing == 0) {
          proved_.push_back(clauses_[clause].head);
        }
      }
    }
    return holds;
  }

 private:
  struct Clause {
    Key head;
    std::size_t missing;
  };

  std::vector<Clause> clauses_;
  std::vector<std::vector<std::size_t>> waiting_;
  std::vector<Key> proved_;
};

}  // namespace gramprobe
