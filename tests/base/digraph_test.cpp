#include "gramprobe/base/digraph.hpp"

#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/base/id.hpp"
#include "gramprobe/base/random.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

TEST(Digraph, ReachesItsSourcesAndWhatTheyLeadTo) {
  const Digraph graph{.size = 5, .edges = {{0, 1}, {1, 2}, {3, 2}}};
  EXPECT_THAT(reachable_from(graph, {1, 4}), ElementsAre(false, true, true, false, true));
  EXPECT_THAT(reachable_from(graph, {}), ElementsAre(false, false, false, false, false));
}

TEST(Digraph, FindsTheShortestCycleAsEdges) {
  const Digraph graph{.size = 4, .edges = {{0, 1}, {1, 2}, {2, 0}, {1, 0}, {3, 0}, {2, 2}}};
  EXPECT_THAT(shortest_cycle(graph, 0), ElementsAre(0, 3));
  EXPECT_THAT(shortest_cycle(graph, 2), ElementsAre(5));
  EXPECT_TRUE(shortest_cycle(graph, 3).empty());
}

TEST(Digraph, ALongChainDoesNotOverflowTheStack) {
  Digraph chain{.size = 200'000};
  for (Digraph::Vertex vertex = 1; vertex < chain.size; ++vertex) {
    chain.edges.emplace_back(vertex - 1, vertex);
  }
  EXPECT_EQ(strong_components(chain).count, chain.size);
  EXPECT_EQ(strong_components({}).count, 0);
}

TEST(Digraph, AnEdgeStaysInItsComponentIfThereIsAWayBackAndElseLeadsDown) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    Digraph graph{.size = 8};
    for (int edge = 0; edge < 10; ++edge) {
      const std::size_t from = random.below(graph.size);
      graph.edges.emplace_back(from, random.below(graph.size));
    }
    const Components components = strong_components(graph);
    for (const auto& [from, to] : graph.edges) {
      EXPECT_GE(components.of[from], components.of[to]) << "round " << round;
      EXPECT_EQ(components.of[from] == components.of[to], bool{reachable_from(graph, {to})[from]})
          << "round " << round;
    }
  }
}

TEST(HornClauses, AHeadNeedsAllOfOneClauseAndACycleProvesNothing) {
  using Fact = Id<struct FactTag>;
  HornClauses<Fact> clauses(4);
  clauses.add(Fact(1), std::vector{Fact(0), Fact(0)});
  clauses.add(Fact(2), std::vector{Fact(0), Fact(3)});
  clauses.add(Fact(3), std::vector{Fact(2)});
  clauses.add(Fact(0));
  clauses.add(Fact(0));
  EXPECT_THAT(std::move(clauses).solve(), ElementsAre(true, true, false, false));
}

}  // namespace
}  // namespace gramprobe::testing
