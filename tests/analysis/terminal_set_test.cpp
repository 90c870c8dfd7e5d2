#include "gramprobe/analysis/sets/terminal_set.hpp"

#include <vector>

#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"

namespace gramprobe::testing {
namespace {

TEST(TerminalSet, HoldsJustItsMembersWhetherDenseOrSparse) {
  for (const std::size_t last : {64U, 1'000'000U}) {
    const TerminalSet set({Terminal(1), Terminal(63), Terminal(last)});
    EXPECT_TRUE(set.contains(Terminal(63)));
    EXPECT_TRUE(set.contains(Terminal(last)));
    EXPECT_FALSE(set.contains(Terminal(62)));
    EXPECT_FALSE(set.contains(Terminal(last + 64)));
  }
  EXPECT_FALSE(TerminalSet().contains(kEndOfInput));
}

TEST(Inclusions, EqualSetsAreStoredOnce) {
  const InclusionSolution solution({.size = 4, .edges = {{2, 0}, {2, 1}, {3, 1}, {3, 0}}}, 2);
  EXPECT_EQ(solution[2].size(), 2);
  EXPECT_EQ(&solution[2], &solution[3]);
}

TEST(Inclusions, ASetHoldsTheTerminalsThatItReaches) {
  constexpr Digraph::Vertex kTerminals = 4;
  constexpr Digraph::Vertex kSets = 12;
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    Digraph graph{.size = kSets};
    for (int edge = 0; edge < 14; ++edge) {
      graph.edges.emplace_back(random.between(kTerminals, kSets - 1), random.below(kSets));
    }
    const InclusionSolution solution(graph, kTerminals);
    for (Digraph::Vertex set = 0; set < kSets; ++set) {
      const std::vector<bool> reached = reachable_from(graph, {set});
      for (const Terminal terminal : IdRange<Terminal>(kTerminals)) {
        EXPECT_EQ(solution[set].contains(terminal), reached[terminal.index()]) << "round " << round;
      }
    }
  }
}

}  // namespace
}  // namespace gramprobe::testing
