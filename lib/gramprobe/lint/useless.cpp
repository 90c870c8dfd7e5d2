#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/descent.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lint/lint.hpp"

namespace gramprobe {
namespace {

using Faults = IdVector<Nonterminal, bool>;

/// Rules that are at fault by themselves, and those that are only because of them.
struct Blame {
  std::vector<Nonterminal> roots;
  std::vector<std::string> victims;
};

/// An edge from each nonterminal to each that it uses.
Digraph use_graph(const Grammar& grammar) {
  Digraph graph{.size = grammar.nonterminals().size()};
  for (const Nonterminal used : grammar.nonterminals()) {
    for (const Item use : grammar.uses(used)) {
      graph.edges.emplace_back(grammar.owner_of(use).index(), used.index());
    }
  }
  return graph;
}

/// `A - B` becomes an automaton, in which the rules that it names no longer appear.
void add_uses_in_exceptions(const Language& language, Digraph& graph) {
  const auto add_use = [&](const Rule& rule, const Expression& node) {
    const std::optional<Symbol> user = language.grammar().find(rule.name);
    const std::optional<Symbol> used =
        node.kind == Expression::Kind::Name ? language.grammar().find(node.text) : std::nullopt;
    if (user && used && user->is_nonterminal() && used->is_nonterminal()) {
      graph.edges.emplace_back(user->nonterminal().index(), used->nonterminal().index());
    }
  };
  for (const Rule& rule : language.syntax().rules) {
    walk_rule(rule, [&](const Expression& outer) {
      if (outer.kind == Expression::Kind::Except) {
        walk(outer, [&](const Expression& node) { add_use(rule, node); });
      }
    });
  }
}

/// A rule may serve only to be looked ahead for.
void add_uses_in_lookaheads(const Language& language, Digraph& graph) {
  const Grammar& grammar = language.grammar();
  const std::shared_ptr<const Descent>& descent = language.syntax().descent;
  std::map<std::size_t, Nonterminal> by_offset;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (descent && !grammar.is_helper(symbol) && grammar.info(symbol).span.source() == language.source()) {
      by_offset.emplace(grammar.info(symbol).span.begin(), symbol);
    }
  }
  for (const Lookahead& lookahead : descent ? std::span(descent->lookaheads) : std::span<const Lookahead>()) {
    const auto after = by_offset.upper_bound(lookahead.span.begin());
    if (!lookahead.expansion || after == by_offset.begin()) {
      continue;
    }
    walk(*lookahead.expansion, [&](const Expression& node) {
      const std::optional<Symbol> used =
          node.kind == Expression::Kind::Name ? grammar.find(node.text) : std::nullopt;
      if (used && used->is_nonterminal()) {
        graph.edges.emplace_back(std::prev(after)->second.index(), used->nonterminal().index());
      }
    });
  }
}

/// A fault spreads along the edges of `graph`. Its roots are the components that no other spreads to.
std::vector<Blame> assign_blame(const Grammar& grammar, Digraph graph, const Faults& faults) {
  std::erase_if(graph.edges, [&](Digraph::Edge edge) {
    return !faults[Nonterminal(edge.first)] || !faults[Nonterminal(edge.second)];
  });
  const Components components = strong_components(graph);
  std::ranges::stable_sort(graph.edges, std::greater(),
                           [&](Digraph::Edge edge) { return components.of[edge.first]; });
  std::map<std::uint32_t, std::uint32_t> spread_from;
  const auto root_of = [&](Digraph::Vertex vertex) {
    const auto found = spread_from.find(components.of[vertex]);
    return found == spread_from.end() ? components.of[vertex] : found->second;
  };
  for (const auto& [from, to] : graph.edges) {
    if (components.of[from] != components.of[to]) {
      spread_from.try_emplace(components.of[to], root_of(from));
    }
  }
  std::map<std::uint32_t, std::vector<Nonterminal>> members;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (faults[symbol] && !grammar.is_helper(symbol)) {
      members[root_of(symbol.index())].push_back(symbol);
    }
  }
  std::vector<Blame> blames;
  for (const auto& [root, rules] : members) {
    Blame& blame = blames.emplace_back();
    const bool has_root = std::ranges::any_of(
        rules, [&, component = root](Nonterminal rule) { return components.of[rule.index()] == component; });
    for (const Nonterminal rule : rules) {
      if (!has_root || components.of[rule.index()] == root) {
        blame.roots.push_back(rule);
      } else {
        blame.victims.push_back(ticked(grammar.name(rule)));
      }
    }
  }
  std::ranges::sort(blames, {}, &Blame::roots);
  return blames;
}

Diagnostic blame_finding(const Grammar& grammar, const Blame& blame, Diagnostic finding) {
  std::vector<std::string> roots = ticked_rules(grammar, blame.roots);
  finding.message = fmt::format("{} {}", listed(roots), finding.message);
  if (!blame.victims.empty()) {
    finding.message += fmt::format(", and so neither can {}", listed(blame.victims, "or"));
  }
  finding.labels.push_back({.span = grammar.info(blame.roots.front()).span});
  std::ranges::sort(roots);
  finding.subject = joined(roots, " ");
  return finding;
}

/// A rule is sound if any of its variants is.
void excuse_variants(const Grammar& grammar, Faults& faults) {
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (grammar.info(symbol).construct == Construct::Variant && !faults[symbol]) {
      faults[grammar.info(symbol).rule] = false;
    }
  }
}

void find_unproductive(const Grammar& grammar, Digraph graph, Diagnostics& findings) {
  const ShortestYields yields(grammar, ShortestYields::ErrorToken::IsAToken);
  Faults faults;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    faults.add(!yields.of(symbol).exists());
  }
  excuse_variants(grammar, faults);
  for (Digraph::Edge& edge : graph.edges) {
    std::swap(edge.first, edge.second);
  }
  for (const Blame& blame : assign_blame(grammar, std::move(graph), faults)) {
    findings.push_back(blame_finding(grammar, blame,
                                     {.code = Code::UnproductiveRule,
                                      .message = "can match no input",
                                      .help = "add an alternative that ends the recursion"}));
  }
  const Diagnostics empty = lint_empty_starts(grammar, yields, Severity::Error);
  findings.insert(findings.end(), empty.begin(), empty.end());
}

void find_unreachable(const Grammar& grammar, Digraph graph, Diagnostics& findings) {
  std::vector<Digraph::Vertex> starts;
  for (const Nonterminal start : grammar.starts()) {
    starts.push_back(start.index());
  }
  Faults faults;
  for (const bool is_reached : reachable_from(graph, starts)) {
    faults.add(!is_reached);
  }
  excuse_variants(grammar, faults);
  const std::string message =
      fmt::format("cannot be reached from {}", listed(ticked_rules(grammar, grammar.starts()), "or"));
  for (const Blame& blame : assign_blame(grammar, std::move(graph), faults)) {
    findings.push_back(blame_finding(
        grammar, blame,
        {.code = Code::UnreachableRule,
         .severity = Severity::Warning,
         .message = message,
         .help = "it was not checked; if it is another way in, name each start rule with `--start`"}));
  }
}

}  // namespace

Diagnostics lint_empty_starts(const Grammar& grammar, const ShortestYields& yields, Severity severity) {
  Diagnostics findings;
  for (const Nonterminal start : grammar.starts()) {
    if (!yields.of(start).exists()) {
      findings.push_back(diagnose(severity, Code::EmptyLanguage, grammar.info(start).span,
                                  fmt::format("the language of `{}` is empty", grammar.name(start)),
                                  "no input is valid, so there is nothing to conflict, parse or repair"));
    }
  }
  return findings;
}

Diagnostics lint_useless_rules(const Language& language) {
  const Grammar& grammar = language.grammar();
  Digraph graph = use_graph(grammar);
  Diagnostics findings;
  find_unproductive(grammar, graph, findings);
  add_uses_in_exceptions(language, graph);
  add_uses_in_lookaheads(language, graph);
  find_unreachable(grammar, std::move(graph), findings);
  return findings;
}

}  // namespace gramprobe
