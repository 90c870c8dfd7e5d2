#include "gramprobe/automata/finite_automaton.hpp"

#include <algorithm>

#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::testing {
namespace {

using State = RuleAutomaton::State;

constexpr Terminal kA{1};
constexpr Terminal kB{2};

void free_of_charge(std::size_t /*steps*/, std::size_t /*subsets*/) {}

void add_path(RuleNfa& nfa, const Sentence& tokens, State end = RuleNfa::kAccept) {
  State from = RuleNfa::kFirst;
  for (const Terminal terminal : tokens) {
    const State to = nfa.nodes.add({});
    nfa.nodes[from].edges.push_back({terminal, to});
    from = to;
  }
  nfa.nodes[from].free_moves.push_back(end);
}

bool leads_to_acceptance(const RuleAutomaton& automaton, Tokens tokens) {
  RuleAutomaton::State state(0);
  for (const Symbol symbol : tokens) {
    const auto& edges = automaton.states[state].edges;
    const auto edge = std::ranges::find(edges, symbol, &RuleAutomaton::Edge::symbol);
    if (edge == edges.end()) {
      return false;
    }
    state = edge->target;
  }
  return automaton.states[state].accepts;
}

/// By trying every path. Free moves must not form a cycle.
bool has_path(const RuleNfa& nfa, State from, Tokens tokens, State to) {
  const auto moves_there = [&](State next) { return has_path(nfa, next, tokens, to); };
  const auto reads_there = [&](const RuleAutomaton::Edge& edge) {
    return !tokens.empty() && edge.symbol == tokens.front() &&
           has_path(nfa, edge.target, tokens.subspan(1), to);
  };
  return (from == to && tokens.empty()) || std::ranges::any_of(nfa.nodes[from].free_moves, moves_there) ||
         std::ranges::any_of(nfa.nodes[from].edges, reads_there);
}

RuleNfa random_nfa(Random& random) {
  constexpr std::size_t kNodes = 5;
  RuleNfa nfa{.nodes = {kNodes, {}}};
  for (int count = 0; count < 10; ++count) {
    const State from(random.below(kNodes));
    const State to(random.below(kNodes));
    if (from < to && random.one_in(3)) {
      nfa.nodes[from].free_moves.push_back(to);
    } else {
      nfa.nodes[from].edges.push_back({random.one_in(2) ? kA : kB, to});
    }
  }
  return nfa;
}

TEST(MinimalAutomaton, SharesPrefixesAndEndings) {
  RuleNfa nfa;
  add_path(nfa, {kA, kA});
  add_path(nfa, {kA, kB});
  EXPECT_EQ(minimal_automaton(nfa, free_of_charge).states.size(), 3);
}

TEST(MinimalAutomaton, KeepsNoStateOfARejectedString) {
  RuleNfa nfa;
  add_path(nfa, {kA, kB});
  add_path(nfa, {kA, kB}, RuleNfa::kReject);
  const RuleAutomaton automaton = minimal_automaton(nfa, free_of_charge);
  EXPECT_TRUE(automaton.accepts_nothing());
  EXPECT_EQ(automaton.states.size(), 1);
}

TEST(MinimalAutomaton, WithTwoPathsAcceptsOnlyAmbiguousStrings) {
  RuleNfa nfa;
  for (const Terminal terminal : {kA, kB, kB, kB}) {
    add_path(nfa, {terminal});
  }
  const RuleAutomaton ambiguous = minimal_automaton(nfa, free_of_charge, 2);
  EXPECT_FALSE(leads_to_acceptance(ambiguous, {&kA, 1}));
  EXPECT_TRUE(leads_to_acceptance(ambiguous, {&kB, 1}));
}

TEST(MinimalAutomaton, StopsWhenTheChargeThrows) {
  RuleNfa nfa;
  add_path(nfa, {kA, kA, kA});
  const auto at_most_two = [](std::size_t, std::size_t subsets) {
    if (subsets > 2) {
      throw LimitError({}, "too many");
    }
  };
  EXPECT_THROW((void)minimal_automaton(nfa, at_most_two), LimitError);
}

TEST(MinimalAutomaton, AcceptsWhatAPathAcceptsAndNoneRejects) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    const RuleNfa nfa = random_nfa(random);
    const RuleAutomaton automaton = minimal_automaton(nfa, free_of_charge);
    for (unsigned code = 1; code < 32; ++code) {  // The bits below the highest spell a string.
      Sentence tokens;
      for (unsigned bits = code; bits > 1; bits /= 2) {
        tokens.push_back(bits % 2 == 0 ? kA : kB);
      }
      const bool is_accepted = has_path(nfa, RuleNfa::kFirst, tokens, RuleNfa::kAccept) &&
                               !has_path(nfa, RuleNfa::kFirst, tokens, RuleNfa::kReject);
      EXPECT_EQ(leads_to_acceptance(automaton, tokens), is_accepted) << "round " << round;
    }
  }
}

}  // namespace
}  // namespace gramprobe::testing
