#include "gramprobe/report/dot.hpp"

#include <map>
#include <set>

#include <fmt/core.h>

#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lower/labels.hpp"

namespace gramprobe {
namespace {

constexpr std::string_view kLoopStyle = ", color=red, fontcolor=red, penwidth=2";

/// Graphviz cannot lay out a much wider label, and reads no string of more than 16 KB.
constexpr std::size_t kLongestLine = 500;

std::string escaped(std::string_view text) {
  std::string out;
  for (const char byte : printable(text.size() > kLongestLine ? abridged(text, kLongestLine) : text)) {
    if (byte == '"' || byte == '\\') {
      out += '\\';
    }
    out += byte;
    if (byte == '&') {
      out += "amp;";
    }
  }
  return out;
}

/// A label of several lines, flush left.
std::string dot_lines(const std::vector<std::string>& lines) {
  std::vector<std::string> strings;
  for (const std::string& line : lines) {
    strings.push_back(fmt::format("\"{}\\l\"", escaped(line)));
  }
  return joined(strings, " +\n    ");
}

void open_automaton(std::ostream& out, std::string_view name) {
  out << fmt::format("digraph {} {{\n  rankdir=LR;\n  node [shape=circle];\n", name);
  out << "  entry [shape=point];\n  entry -> q0;\n";
}

/// The stack symbol of a helper is its construct, in brackets, since it may hold spaces.
std::string stack_word(const Grammar& grammar, Symbols symbols) {
  std::vector<std::string> names;
  for (const Symbol symbol : symbols) {
    const std::string name = shown_name(grammar, symbol);
    const bool is_helper = symbol.is_nonterminal() && grammar.is_helper(symbol.nonterminal());
    names.push_back(is_helper ? fmt::format("⟨{}⟩", name) : name);
  }
  return names.empty() ? "ε" : joined(names, " ");
}

std::vector<std::string> pushdown_moves(const Grammar& grammar) {
  std::vector<std::string> moves;
  std::set<Terminal> tokens;
  for (const Production production : grammar.productions()) {
    const Symbol lhs = grammar.lhs(production);
    moves.push_back(fmt::format("ε, {} → {}", stack_word(grammar, {&lhs, 1}),
                                stack_word(grammar, grammar.rhs(production))));
    for (const Symbol symbol : grammar.rhs(production)) {
      if (symbol.is_terminal() && grammar.info(symbol.terminal()).kind != TerminalInfo::Kind::Error) {
        tokens.insert(symbol.terminal());
      }
    }
  }
  for (const Terminal token : tokens) {
    moves.push_back(fmt::format("{0}, {0} → ε", grammar.name(token)));
  }
  return moves;
}

/// Classes of characters are merged into one.
std::string edge_label(const Grammar& grammar, const std::vector<Terminal>& tokens) {
  if (!grammar.is_character_level()) {
    return joined(token_names(grammar, tokens), ", ");
  }
  std::vector<std::string> names;
  CharSet characters;
  for (const Terminal token : tokens) {
    characters.add(grammar.info(token).characters);
    if (grammar.info(token).characters.empty()) {
      names.push_back(grammar.name(token));
    }
  }
  if (!characters.empty()) {
    names.push_back(class_name(characters));
  }
  return joined(names, ", ");
}

/// Between the user's rules. The value tells whether the edge is a step of a left-recursive loop.
std::map<std::pair<Nonterminal, Nonterminal>, bool> rule_edges(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  std::map<std::pair<Nonterminal, Nonterminal>, bool> edges;
  const auto add = [&](Item item, bool is_on_loop) {
    const Symbol used = grammar.symbol_at(item);
    if (used.is_terminal()) {
      return;
    }
    const NonterminalInfo& info = grammar.info(used.nonterminal());
    if (info.construct == Construct::Rule || info.construct == Construct::Variant) {
      edges[{grammar.info(grammar.owner_of(item)).rule, info.rule}] = is_on_loop;
    }
  };
  for (const Item item : grammar.items()) {
    add(item, false);
  }
  for (const Recursion& recursion : find_left_recursion(sets)) {
    for (const Item step : recursion.steps) {
      add(step, true);
    }
  }
  return edges;
}

}  // namespace

std::string dot_string(std::string_view text) {
  return fmt::format("\"{}\"", escaped(text));
}

void write_rule_graph(std::ostream& out, const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  const auto edges = rule_edges(sets);
  IdVector<Nonterminal, std::string> styles(grammar.nonterminals().size(), ", style=dashed");
  const ShortestYields yields(grammar, ShortestYields::ErrorToken::IsAToken);
  const ShortestContexts contexts(grammar, yields, grammar.starts());
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (contexts.is_useful(symbol)) {
      styles[grammar.info(symbol).rule].clear();
    }
  }
  for (const auto& [ends, is_on_loop] : edges) {
    if (is_on_loop) {
      styles[ends.first] = kLoopStyle;
    }
  }
  for (const Nonterminal start : grammar.starts()) {
    styles[grammar.info(start).rule] += ", peripheries=2";
  }
  out << "digraph rules {\n  node [shape=box];\n";
  for (const Nonterminal rule : grammar.nonterminals()) {
    if (!grammar.is_helper(rule)) {
      out << fmt::format("  r{} [label={}{}];\n", rule.index(), dot_string(grammar.name(rule)), styles[rule]);
    }
  }
  for (const auto& [ends, is_on_loop] : edges) {
    out << fmt::format("  r{} -> r{}{};\n", ends.first.index(), ends.second.index(),
                       is_on_loop ? fmt::format(" [label=\" left recursion\"{}]", kLoopStyle) : "");
  }
  out << "}\n";
}

void write_pushdown_graph(std::ostream& out, const Grammar& grammar) {
  constexpr std::size_t kMostMovesOnAnEdge = 200;
  std::vector<std::string> openings;
  for (const Symbol start : grammar.starts()) {
    openings.push_back(fmt::format("ε, ε → {} $", stack_word(grammar, {&start, 1})));
  }
  const std::vector<std::string> moves = pushdown_moves(grammar);
  open_automaton(out, "pda");
  out << "  q2 [shape=doublecircle];\n";
  out << fmt::format("  q0 -> q1 [label={}];\n", dot_lines(openings));
  if (moves.size() <= kMostMovesOnAnEdge) {
    out << fmt::format("  q1 -> q1 [label={}];\n", dot_lines(moves));
  } else {
    out << fmt::format("  q1 -> q1 [label=\"the moves below\"];\n  label={};\n", dot_lines(moves));
  }
  out << "  q1 -> q2 [label=\"ε, $ → ε\"];\n}\n";
}

void write_automaton_graph(std::ostream& out, const Grammar& grammar, const RuleAutomaton& automaton) {
  open_automaton(out, "dfa");
  for (const RuleAutomaton::State state : automaton.states.ids()) {
    if (automaton.states[state].accepts) {
      out << fmt::format("  q{} [shape=doublecircle];\n", state.index());
    }
    std::map<RuleAutomaton::State, std::vector<Terminal>> by_target;
    for (const RuleAutomaton::Edge& edge : automaton.states[state].edges) {
      by_target[edge.target].push_back(edge.symbol.terminal());
    }
    for (const auto& [target, tokens] : by_target) {
      out << fmt::format("  q{} -> q{} [label={}];\n", state.index(), target.index(),
                         dot_string(edge_label(grammar, tokens)));
    }
  }
  out << "}\n";
}

void write_tree_graph(std::ostream& out, const Tree& tree, std::string_view title) {
  out << fmt::format("digraph tree {{\n  label={};\n  ordering=out;\n  edge [arrowhead=none];\n",
                     dot_string(title));
  std::vector<std::size_t> ancestors;
  for (std::size_t index = 0; index < tree.size(); ++index) {
    const TreeNode& node = tree[index];
    std::string_view shape = node.kind == TreeNode::Kind::Token ? ", shape=box" : "";
    if (node.kind == TreeNode::Kind::Empty || node.kind == TreeNode::Kind::Construct) {
      shape = ", shape=plaintext";
    }
    out << fmt::format("  n{} [label={}{}];\n", index, dot_string(node.label), shape);
    ancestors.resize(node.depth);
    if (!ancestors.empty()) {
      out << fmt::format("  n{} -> n{};\n", ancestors.back(), index);
    }
    ancestors.push_back(index);
  }
  out << "}\n";
}

}  // namespace gramprobe
