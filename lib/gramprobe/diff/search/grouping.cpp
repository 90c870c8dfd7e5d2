#include "gramprobe/diff/search/grouping.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/diff/search/blame.hpp"

namespace gramprobe::diff {
namespace {

bool is_one_token(const Grammar& grammar, const DifferenceCause& cause) {
  const std::optional<Symbol> symbol = grammar.find(cause.detail);
  return symbol && symbol->is_terminal();
}

/// Differences that share any of these belong together.
std::vector<std::string> marks_of(const GrammarPair& pair, Version version, const Difference& difference) {
  using Kind = DifferenceCause::Kind;
  const DifferenceCause& cause = difference.cause;
  if (cause.kind != Kind::Rule && cause.kind != Kind::Precedence) {
    return {};
  }
  const Grammar& grammar = pair.side(version).grammar();
  std::vector<std::string> marks;
  if (const std::optional<std::size_t> owner = owner_of(grammar, difference);
      owner && difference.position < difference.tokens.size()) {
    // A rule such as `name: ID` is where many unrelated changes stop.
    if (const Production production = difference.derivation[*owner]; grammar.rhs(production).size() > 1) {
      marks.push_back(
          fmt::format("stop {} {}", production.index(), difference.tokens[difference.position].index()));
    }
  }
  if (!pair.side(other_than(version)).grammar().find(cause.rule) || is_one_token(grammar, cause)) {
    marks.push_back(fmt::format("rule {}", cause.rule));
  }
  return marks;
}

}  // namespace

void group_by_change(const GrammarPair& pair, Version version, std::span<Difference> differences) {
  Digraph links{.size = differences.size()};
  std::map<std::string, Digraph::Vertex> first_with;
  for (Digraph::Vertex index = 0; index < differences.size(); ++index) {
    for (const std::string& mark : marks_of(pair, version, differences[index])) {
      const Digraph::Vertex first = first_with.emplace(mark, index).first->second;
      links.edges.insert(links.edges.end(), {{first, index}, {index, first}});
    }
  }
  const std::vector<std::uint32_t> components = strong_components(links).of;
  for (std::size_t index = 0; index < differences.size(); ++index) {
    differences[index].group =
        static_cast<std::size_t>(std::ranges::find(components, components[index]) - components.begin());
  }
}

}  // namespace gramprobe::diff
