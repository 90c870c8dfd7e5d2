/// Diagrams in Graphviz's DOT language.
///
/// Nodes are named by number, and the user's text stands only in quoted labels, escaped so that Graphviz
/// reads neither markup nor its own `\N` in it. Time: about linear in the output.
#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/automata/finite_automaton.hpp"
#include "gramprobe/grammar/tree.hpp"

namespace gramprobe {

/// A DOT string that is drawn as exactly `text`, with control characters spelled out.
[[nodiscard]] std::string dot_string(std::string_view text);

/// An arrow from each rule to each that it uses. Left-recursive loops are red, and useless rules dashed.
void write_rule_graph(std::ostream& out, const Sets& sets);

/// The top-down pushdown automaton, with a move for each production and for each token.
void write_pushdown_graph(std::ostream& out, const Grammar& grammar);

void write_automaton_graph(std::ostream& out, const Grammar& grammar, const RuleAutomaton& automaton);

void write_tree_graph(std::ostream& out, const Tree& tree, std::string_view title);

}  // namespace gramprobe
