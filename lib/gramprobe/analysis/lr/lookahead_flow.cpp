#include "gramprobe/analysis/lr/lookahead_flow.hpp"

#include <algorithm>

namespace gramprobe {
namespace {

/// The nonterminal after the position, if all that follows it may be empty.
std::optional<Nonterminal> heir_of(const Grammar& grammar, const ShortestYields& yields, Item item) {
  const Symbol symbol = grammar.symbol_at(item);
  return symbol.is_nonterminal() && yields.after(item.next()).tokens == 0
             ? std::optional(symbol.nonterminal())
             : std::nullopt;
}

}  // namespace

LookaheadFlow::LookaheadFlow(const LrAutomaton& automaton, const ShortestYields& yields)
    : automaton_(automaton), grammar_(automaton.grammar()) {
  for (const LrState state : automaton.states()) {
    first_gotos_.add(Goto(symbols_.size()));
    for (const LrAutomaton::Transition& transition : automaton.transitions(state)) {
      if (transition.symbol.is_nonterminal()) {
        symbols_.push_back(transition.symbol.nonterminal());
      }
    }
    while (all_places_.size() < automaton.kernel(state).size()) {
      all_places_.emplace_back(all_places_.size());
    }
  }
  first_gotos_.add(Goto(symbols_.size()));
  const std::vector<std::pair<Goto, Goto>> inner = inner_inclusions(yields);
  find_always(yields, inner);
  find_places(yields, inner);
}

LookaheadFlow::Source LookaheadFlow::source(LrState state, Item item) const {
  if (grammar_.position_of(item) == 0) {
    const Goto owner = goto_of(state, grammar_.owner_of(item));
    return {&always_[static_cast<Digraph::Vertex>(grammar_.terminals().size()) + owner.index()],
            places_[owner]};
  }
  const std::span<const Item> kernel = automaton_.kernel(state);
  const auto place = static_cast<std::size_t>(std::ranges::lower_bound(kernel, item) - kernel.begin());
  return {&no_tokens_, std::span(all_places_).subspan(place, 1)};
}

LookaheadFlow::Goto LookaheadFlow::goto_of(LrState state, Nonterminal symbol) const {
  const auto found = std::lower_bound(symbols_.begin() + first_gotos_[state].index(),
                                      symbols_.begin() + first_gotos_[state.next()].index(), symbol);
  return Goto(static_cast<std::size_t>(found - symbols_.begin()));
}

// Within one state, `A -> • B` lets all that follows A follow B.
std::vector<std::pair<LookaheadFlow::Goto, LookaheadFlow::Goto>> LookaheadFlow::inner_inclusions(
    const ShortestYields& yields) const {
  std::vector<std::pair<Goto, Goto>> inclusions;
  for (const LrState state : automaton_.states()) {
    for (const Goto outer : IdRange(first_gotos_[state], first_gotos_[state.next()])) {
      for (const Production production : automaton_.alternatives(symbols_[outer.index()])) {
        if (const auto heir = heir_of(grammar_, yields, grammar_.first_item(production))) {
          inclusions.emplace_back(goto_of(state, *heir), outer);
        }
      }
    }
  }
  return inclusions;
}

void LookaheadFlow::find_always(const ShortestYields& yields, std::span<const std::pair<Goto, Goto>> inner) {
  const auto gotos = static_cast<Digraph::Vertex>(grammar_.terminals().size());
  const auto reads = static_cast<Digraph::Vertex>(gotos + symbols_.size());
  Digraph inclusions{.size = reads + automaton_.states().size()};
  for (const auto& [heir, outer] : inner) {
    inclusions.edges.emplace_back(gotos + heir.index(), gotos + outer.index());
  }
  for (const LrState state : automaton_.states()) {
    const bool is_read = automaton_.entry(state).is_nonterminal();
    for (const auto& [symbol, target] : automaton_.transitions(state)) {
      if (symbol.is_nonterminal()) {
        inclusions.edges.emplace_back(gotos + goto_of(state, symbol.nonterminal()).index(),
                                      reads + target.index());
      }
      if (is_read && symbol.is_terminal()) {
        inclusions.edges.emplace_back(reads + state.index(), symbol.terminal().index());
      } else if (is_read && yields.is_nullable(symbol)) {
        inclusions.edges.emplace_back(reads + state.index(), reads + target.index());
      }
    }
  }
  always_ = InclusionSolution(inclusions, gotos);
}

// The "terminals" of these inclusions are places.
void LookaheadFlow::find_places(const ShortestYields& yields, std::span<const std::pair<Goto, Goto>> inner) {
  const auto gotos = static_cast<Digraph::Vertex>(all_places_.size());
  Digraph inclusions{.size = gotos + symbols_.size()};
  for (const auto& [heir, outer] : inner) {
    inclusions.edges.emplace_back(gotos + heir.index(), gotos + outer.index());
  }
  for (const LrState state : automaton_.states()) {
    const std::span<const Item> kernel = automaton_.kernel(state);
    for (Digraph::Vertex place = 0; place < kernel.size(); ++place) {
      if (const auto heir = heir_of(grammar_, yields, kernel[place])) {
        inclusions.edges.emplace_back(gotos + goto_of(state, *heir).index(), place);
      }
    }
  }
  const InclusionSolution solution(inclusions, gotos);
  for (const Goto each : IdRange<Goto>(symbols_.size())) {
    std::vector<KernelPlace>& places = places_[places_.add({})];
    for (const Terminal place : solution[gotos + each.index()]) {
      places.emplace_back(place.index());
    }
  }
}

}  // namespace gramprobe
