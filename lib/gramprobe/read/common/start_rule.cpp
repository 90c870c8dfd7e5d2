#include "gramprobe/read/common/start_rule.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"

namespace gramprobe {
namespace {

/// Each costs a pass over the file. Those that stand last are tried first, as the top of such a file does.
constexpr std::size_t kMostStartCandidates = 200;

}  // namespace

std::optional<LikelyStart> likelier_start(const std::vector<Rule>& rules) {
  std::unordered_map<std::string_view, Digraph::Vertex> vertices;
  std::vector<const Rule*> named;
  for (const Rule& rule : rules) {
    // ABNF's core rules come from no place in the file.
    if (rule.span.source() == rules.front().span.source() &&
        vertices.emplace(rule.name, named.size()).second) {
      named.push_back(&rule);
    }
  }
  Digraph uses{.size = named.size()};
  for (const Rule& rule : rules) {
    walk_rule(rule, [&](const Expression& node) {
      if (node.kind == Expression::Kind::Name && vertices.contains(rule.name) &&
          vertices.contains(node.text)) {
        uses.edges.emplace_back(vertices.at(rule.name), vertices.at(node.text));
      }
    });
  }
  const auto reach_of = [&](Digraph::Vertex vertex) {
    return static_cast<std::size_t>(std::ranges::count(reachable_from(uses, {vertex}), true));
  };
  LikelyStart best{.reached_by_first = named.empty() ? 0 : reach_of(0), .total = named.size()};
  if (2 * best.reached_by_first >= best.total) {
    return std::nullopt;
  }
  const Components components = strong_components(uses);
  std::vector<bool> is_settled(components.count);
  for (const auto& [user, used] : uses.edges) {
    is_settled[components.of[used]] =
        is_settled[components.of[used]] || components.of[user] != components.of[used];
  }
  std::size_t tried = 0;
  for (auto vertex = static_cast<Digraph::Vertex>(named.size());
       vertex-- > 0 && tried < kMostStartCandidates;) {
    if (is_settled[components.of[vertex]]) {
      continue;
    }
    is_settled[components.of[vertex]] = true;
    ++tried;
    if (const std::size_t reached = reach_of(vertex); reached > best.reached) {
      best.rule = named[vertex];
      best.reached = reached;
    }
  }
  if (2 * best.reached <= best.total) {
    return std::nullopt;
  }
  // A first rule that stands apart may be the start of a small grammar with some dead rules, so it must reach
  // less.
  best.leads_to_first = reachable_from(uses, {vertices.at(best.rule->name)})[0];
  const bool is_clear = best.leads_to_first ? 2 * best.reached_by_first <= best.reached
                                            : 4 * best.reached_by_first <= best.total;
  return is_clear ? std::optional(best) : std::nullopt;
}

void guess_start_rule(Syntax& syntax, Diagnostics& diagnostics) {
  const std::optional<LikelyStart> start =
      syntax.starts.empty() ? likelier_start(syntax.rules) : std::nullopt;
  if (!start) {
    return;
  }
  syntax.starts = {start->rule->name};
  if (!start->leads_to_first) {
    syntax.starts.push_back(
        syntax.rules.front().name);  // It may be the real start, and must not go unchecked.
  }
  diagnostics.push_back(diagnose(
      Code::GuessedReading, start->rule->span,
      fmt::format("{} was taken as {} start: it reaches {} of the {}, and the first rule, {}, only {}",
                  ticked(start->rule->name), start->leads_to_first ? "the" : "another", start->reached,
                  counted(start->total, "rule"), ticked(syntax.rules.front().name), start->reached_by_first),
      "to choose another, pass `--start`"));
  diagnostics.back().subject = "start";
}

}  // namespace gramprobe
