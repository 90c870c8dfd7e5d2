#include "gramprobe/lex/patterns/shortest_matches.hpp"

#include <algorithm>
#include <vector>

#include "gramprobe/base/min_queue.hpp"
#include "gramprobe/lex/patterns/plainness.hpp"

namespace gramprobe {
namespace {

using Kind = NfaNode::Kind;

constexpr std::uint64_t kCharacterCost = 100;  ///< A fork or call costs 1, so length matters most.
constexpr std::uint64_t kTooCostly = 100'000 * kCharacterCost;  ///< Names can double a length each.

}  // namespace

ShortestMatches::ShortestMatches(const Nfa& nfa) : nfa_(nfa), costs_(nfa.nodes.size(), kTooCostly) {
  MinQueue<std::uint64_t, NfaNodeId> offers;
  IdVector<NfaNodeId, std::vector<NfaNodeId>> sources(nfa.nodes.size());
  for (const NfaNodeId id : nfa.nodes.ids()) {
    sources[nfa.nodes[id].next].push_back(id);
    sources[nfa.nodes[id].other].push_back(id);
    if (nfa.nodes[id].kind == Kind::Return) {
      offers.push(0, id);
    }
  }
  while (!offers.empty()) {
    const auto [cost, id] = offers.pop();
    if (cost < costs_[id]) {
      costs_[id] = cost;
      for (const NfaNodeId source : sources[id]) {
        offers.push(cost_through(nfa.nodes[source]), source);
      }
    }
  }
}

/// Every node costs something, so following the cheapest way always ends.
std::uint64_t ShortestMatches::cost_through(const NfaNode& node) const {
  switch (node.kind) {
    case Kind::Match:
      return nfa_.sets[node.characters].empty() ? kTooCostly : kCharacterCost + costs_[node.next];
    case Kind::Fork:
    case Kind::LazyFork:
      return 1 + std::min(costs_[node.next], costs_[node.other]);
    case Kind::Call:
      return 1 + costs_[node.next] + costs_[node.other];
    default:
      return kTooCostly;
  }
}

std::optional<std::u32string> ShortestMatches::of(PatternId pattern) const {
  std::vector<NfaNodeId> waiting{nfa_.patterns[pattern].entry};
  if (costs_[waiting.back()] >= kTooCostly) {
    return std::nullopt;
  }
  std::u32string text;
  while (!waiting.empty()) {
    const NfaNode& node = nfa_.nodes[waiting.back()];
    waiting.pop_back();
    if (node.kind == Kind::Match) {
      text.push_back(plainest_in(nfa_.sets[node.characters]));
      waiting.push_back(node.next);
    } else if (node.kind == Kind::Call) {
      waiting.push_back(node.next);
      waiting.push_back(node.other);
    } else if (node.kind != Kind::Return) {
      waiting.push_back(costs_[node.next] <= costs_[node.other] ? node.next : node.other);
    }
  }
  return text;
}

}  // namespace gramprobe
