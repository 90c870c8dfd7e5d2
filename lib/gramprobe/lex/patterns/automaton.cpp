#include "gramprobe/lex/patterns/automaton.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/automata/finite_automaton.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/patterns/dfa.hpp"

namespace gramprobe {
namespace {

/// Large states count as several.
constexpr std::uint64_t kWorkPerState = 500;

}  // namespace

Automaton::Automaton(const Expression& pattern, const PatternLookup& lookup) : span_(pattern.span) {
  const Nfa nfa = compile_patterns({1, &pattern}, lookup);
  const Alphabet alphabet = alphabet_of(nfa);
  Dfa dfa(nfa, alphabet);
  const PatternId only(0);
  const DfaState start = dfa.add_start({&only, 1});
  for (DfaState state = start; state.index() < dfa.states().size(); state = state.next()) {
    dfa.expand(state);
    check_size(std::max<std::size_t>(dfa.states().size(), dfa.work() / kWorkPerState));
    std::map<DfaState, CharSet> by_target;
    for (const Dfa::Edge& edge : dfa.edges(state)) {
      if (edge.on != kEndClass) {
        by_target[edge.target].add(alphabet.members(edge.on));
      }
    }
    Node node{.accepts = !dfa.matches(state).empty()};
    for (auto& [target, characters] : by_target) {
      node.edges.push_back({std::move(characters), State(target.index() - start.index())});
    }
    nodes_.add(std::move(node));
  }
  trim();
}

Automaton Automaton::without(const Automaton& removed) const {
  using Pair = std::pair<State, std::optional<State>>;  // No second state: `removed` can no longer match.
  IdVector<State, Pair> pairs(1, {kStart, kStart});
  std::map<Pair, State> ids{{pairs[kStart], kStart}};
  Automaton difference(span_);
  const auto add_edge = [&](Node& node, CharSet characters, const Pair& target) {
    if (characters.empty()) {
      return;
    }
    const auto [entry, is_new] = ids.try_emplace(target, pairs.size());
    if (is_new) {
      pairs.add(target);
    }
    node.edges.push_back({std::move(characters), entry->second});
  };
  for (State state = kStart; state.index() < pairs.size(); state = state.next()) {
    check_size(pairs.size());
    const auto [ours, theirs] = pairs[state];
    Node node{.accepts = accepts(ours) && !(theirs && removed.accepts(*theirs))};
    for (const Edge& edge : edges(ours)) {
      CharSet rest = edge.characters;
      for (const Edge& other : theirs ? removed.edges(*theirs) : std::span<const Edge>()) {
        add_edge(node, rest.intersection(other.characters), {edge.target, other.target});
        rest = rest.without(other.characters);
      }
      add_edge(node, std::move(rest), {edge.target, std::nullopt});
    }
    difference.nodes_.add(std::move(node));
  }
  difference.trim();
  return difference;
}

bool Automaton::matches(std::string_view text) const {
  const std::vector<std::size_t> lengths = matching_prefixes(text);
  return !lengths.empty() && lengths.back() == text.size();
}

std::vector<std::size_t> Automaton::matching_prefixes(std::string_view text) const {
  std::vector<std::size_t> lengths;
  std::size_t offset = 0;
  for (State state = kStart;;) {
    if (accepts(state)) {
      lengths.push_back(offset);
    }
    const char32_t character = offset < text.size() ? next_code_point(text, offset) : kInvalidCodePoint;
    const std::span<const Edge> all = edges(state);
    const auto edge =
        std::ranges::find_if(all, [&](const Edge& each) { return each.characters.contains(character); });
    if (edge == all.end()) {
      return lengths;
    }
    state = edge->target;
  }
}

void Automaton::check_size(std::size_t states) const {
  if (states > kMaxStates) {
    throw LimitError(
        span_,
        fmt::format("this pattern's automaton is larger than the limit of {}", counted(kMaxStates, "state")),
        "a pattern that nests, or that counts far back from its end, has no small automaton");
  }
}

void Automaton::trim() {
  const std::vector<bool> is_live = drop_dead_ends(nodes_);
  IdVector<State, State> renamed(nodes_.size());
  IdVector<State, Node> kept;
  for (const State state : states()) {
    if (is_live[state.index()] || state == kStart) {
      renamed[state] = kept.add(std::move(nodes_[state]));
    }
  }
  for (Node& node : kept) {
    for (Edge& edge : node.edges) {
      edge.target = renamed[edge.target];
    }
  }
  nodes_ = std::move(kept);
}

}  // namespace gramprobe
