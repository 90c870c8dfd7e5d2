#include "gramprobe/findings/rule_digests.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <tuple>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

std::string text_of(const std::optional<Precedence>& precedence) {
  return precedence ? fmt::format("{}.{}", precedence->level, static_cast<int>(precedence->associativity))
                    : "";
}

/// A helper's own name has a number that moves, so it goes by its rule and its text.
IdVector<Nonterminal, std::string> stable_names(const Grammar& grammar) {
  IdVector<Nonterminal, std::string> names;
  std::map<std::pair<const char*, std::size_t>, std::pair<Digest, std::size_t>> constructs;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    const NonterminalInfo& info = grammar.info(symbol);
    const std::string_view written =
        grammar.sitter() != nullptr ? std::string_view(info.label) : info.span.text();
    const std::string_view text = grammar.is_helper(symbol) ? written : "";
    const auto [entry, is_new] = constructs.try_emplace({text.data(), text.size()});
    auto& [digest, helpers] = entry->second;
    digest = is_new ? digest_of_words(text) : digest;
    names.add(grammar.is_helper(symbol) ? fmt::format("{} {:x} {}", rule_name(grammar, symbol),
                                                      static_cast<std::uint64_t>(digest), helpers++)
                                        : grammar.name(symbol));
  }
  return names;
}

Digest digest_of_precedence(const Grammar& grammar) {
  std::vector<std::string> declarations{fmt::format("{} {} {}", static_cast<int>(grammar.precedence_style()),
                                                    static_cast<int>(grammar.lr().type),
                                                    grammar.lr().is_glr)};
  for (const Terminal token : grammar.terminals()) {
    if (const TerminalInfo& info = grammar.info(token); info.precedence) {
      declarations.push_back(fmt::format("{} {}", info.name, text_of(info.precedence)));
    }
  }
  std::ranges::sort(declarations);
  return digest_of(joined(declarations, "\n"));
}

/// The nodes of `tree` that are in no subtree which `other` has over the same tokens.
std::vector<Production> unshared_productions(const Grammar& grammar, DerivationView tree,
                                             DerivationView other) {
  const auto key_of = [](DerivationView within, std::size_t node, const Extent& extent) {
    return std::tuple(within[node], extent.first_token, extent.end_token, extent.end - node);
  };
  std::map<decltype(key_of(tree, 0, {})), std::size_t> others_nodes;
  const std::vector<Extent> others_extents = extents_of(grammar, other);
  for (std::size_t node = 0; node < other.size(); ++node) {
    others_nodes.emplace(key_of(other, node, others_extents[node]), node);
  }
  std::vector<Production> unshared;
  const std::vector<Extent> extents = extents_of(grammar, tree);
  for (std::size_t node = 0; node < tree.size();) {
    const Extent& extent = extents[node];
    const auto found = others_nodes.find(key_of(tree, node, extent));
    const std::size_t size = extent.end - node;
    // An empty subtree could be any of several at its place.
    if (extent.first_token < extent.end_token && found != others_nodes.end() &&
        std::ranges::equal(tree.subspan(node, size), other.subspan(found->second, size))) {
      node = extent.end;
    } else {
      unshared.push_back(tree[node++]);
    }
  }
  return unshared;
}

}  // namespace

RuleDigests::RuleDigests(const Sets& sets, bool ignores_precedence)
    : grammar_(sets.grammar()),
      precedence_(ignores_precedence ? Digest() : digest_of_precedence(grammar_)),
      all_{precedence_} {
  const IdVector<Nonterminal, std::string> names = stable_names(grammar_);
  std::map<Digest, std::size_t> copies;  // A duplicate alternative is an ambiguity of its own.
  for (const Production production : grammar_.productions()) {
    const ProductionInfo& info = grammar_.info(production);
    std::string text = fmt::format("{}\n{} {} {} {} {}", names[info.lhs], text_of(info.precedence),
                                   info.is_guarded, info.ends_input, info.glr.rank, info.glr.merger);
    for (const Symbol symbol : info.rhs) {
      text += '\n' + (symbol.is_terminal() ? grammar_.name(symbol) : names[symbol.nonterminal()]);
    }
    productions_.add(digest_of(fmt::format("{}\n{}", copies[digest_of(text)]++, text)));
    if (sets.contexts().is_useful(production)) {
      all_.push_back(of(production));
    }
  }
  std::string in_order;
  for (const Digest digest : all_) {
    in_order += fmt::format("{:x} ", static_cast<std::uint64_t>(digest));
  }
  whole_ = all_.emplace_back(digest_of(in_order));
  sort_distinct(all_);
}

Digests RuleDigests::behind(const std::array<DerivationView, 2>& trees,
                            std::span<const Production> others) const {
  Digests digests{precedence_};
  const auto add = [&](std::span<const Production> productions) {
    std::ranges::transform(productions, std::back_inserter(digests),
                           [&](Production each) { return of(each); });
  };
  add(unshared_productions(grammar_, trees[0], trees[1]));
  add(unshared_productions(grammar_, trees[1], trees[0]));
  add(others);
  sort_distinct(digests);
  return digests;
}

}  // namespace gramprobe
