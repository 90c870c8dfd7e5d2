#include "gramprobe/diff/search/grouping.hpp"

#include <algorithm>
#include <map>
#include <optional>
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

/// Where both scanners see the same token and end it at different places: the first character between those.
std::optional<char> disputed_character(const GrammarPair& pair, Version version, std::string_view text) {
  const ScannedText own = pair.side(version).lexicon().scan(text);
  const ScannedText other = pair.side(other_than(version)).lexicon().scan(text);
  for (std::size_t index = 0; index < std::min(own.tokens.size(), other.tokens.size()); ++index) {
    const Lexeme& ours = own.lexemes[index];
    const Lexeme& theirs = other.lexemes[index];
    if (ours.begin != theirs.begin ||
        pair.tokens().partners[version][own.tokens[index]] != other.tokens[index]) {
      break;
    }
    if (const std::size_t end = std::min<std::size_t>(ours.end, theirs.end);
        ours.end != theirs.end && end < text.size()) {
      return text[end];
    }
  }
  return std::nullopt;
}

/// For a sentence that is put down to a token which only its grammar has: the first that shows a rule's use
/// of that token.
std::optional<std::size_t> use_of_token(const GrammarPair& pair, Version version,
                                        const DifferenceCause& cause,
                                        std::span<const Difference> differences) {
  const std::optional<Symbol> token = pair.side(version).grammar().find(cause.rule);
  if (cause.kind != DifferenceCause::Kind::Token || !token || !token->is_terminal() ||
      pair.tokens().partners[version][token->terminal()]) {
    return std::nullopt;
  }
  const auto use = std::ranges::find_if(differences, [&](const Difference& each) {
    return each.cause.kind == DifferenceCause::Kind::Rule &&
           std::ranges::count(each.tokens, token->terminal()) > 0;
  });
  return use == differences.end() ? std::nullopt
                                  : std::optional(static_cast<std::size_t>(use - differences.begin()));
}

/// Differences that share any of these belong together.
std::vector<std::string> marks_of(const GrammarPair& pair, Version version, const Difference& difference) {
  using Kind = DifferenceCause::Kind;
  const DifferenceCause& cause = difference.cause;
  if (cause.kind == Kind::Token && difference.text) {
    if (const std::optional<char> character = disputed_character(pair, version, *difference.text)) {
      return {fmt::format("character {}", *character)};
    }
  }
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
    const auto link_to = [&](Digraph::Vertex other) {
      links.edges.insert(links.edges.end(), {{other, index}, {index, other}});
    };
    for (const std::string& mark : marks_of(pair, version, differences[index])) {
      link_to(first_with.emplace(mark, index).first->second);
    }
    if (const auto use = use_of_token(pair, version, differences[index].cause, differences)) {
      link_to(static_cast<Digraph::Vertex>(*use));
    }
  }
  const std::vector<std::uint32_t> components = strong_components(links).of;
  for (std::size_t index = 0; index < differences.size(); ++index) {
    differences[index].group =
        static_cast<std::size_t>(std::ranges::find(components, components[index]) - components.begin());
  }
}

}  // namespace gramprobe::diff
