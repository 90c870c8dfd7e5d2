/// The minimal deterministic automaton of a grammar whose recursion stands only at one end.
///
/// That covers right- and left-linear grammars, and also their mixtures, such as `S -> A B` with a
/// right-linear A and a left-linear B; so EBNF loops are no obstacle. Each set of rules that are recursive
/// together becomes a piece of a nondeterministic automaton (Nederhof), and subsets follow. Both steps can
/// explode, so both are limited.
#pragma once

#include <cstddef>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/automata/finite_automaton.hpp"

namespace gramprobe {

inline constexpr std::size_t kAutomatonStateLimit = 200'000;

/// Over terminals, for all start rules together. Throws `LimitError` past the limit, and for recursion of
/// another kind, at its place.
[[nodiscard]] RuleAutomaton language_automaton(const Sets& sets);

}  // namespace gramprobe
