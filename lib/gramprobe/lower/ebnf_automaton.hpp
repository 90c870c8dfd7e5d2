/// The minimal deterministic automaton, over grammar symbols, of a piece of EBNF.
///
/// pgen reads each rule this way, so `a b | a c` is no conflict for it. It is also how `A - B` becomes
/// productions. The work counts against the size limit, since subsets can explode.
#pragma once

#include <optional>
#include <span>

#include "gramprobe/automata/finite_automaton.hpp"
#include "gramprobe/lower/symbol_table.hpp"

namespace gramprobe {

/// For any one of `bodies`. Rules that they name stay symbols.
[[nodiscard]] RuleAutomaton rule_automaton(std::span<const Expression* const> bodies,
                                           const SymbolTable& table, SizeLimit& limit);

/// A deterministic automaton gives each string one tree, which would hide an ambiguity in the `A` of `A - B`.
struct DifferenceAutomata {
  RuleAutomaton all{};
  RuleAutomaton ambiguous{};  ///< Those of the strings that `A` derives in more than one way.
};

/// For an Except node, over terminals: the rules that it names are written out. Nothing if one is recursive.
[[nodiscard]] std::optional<DifferenceAutomata> difference_automata(const Expression& except,
                                                                    const SymbolTable& table,
                                                                    SizeLimit& limit);

}  // namespace gramprobe
