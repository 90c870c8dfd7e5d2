#include "gramprobe/diff/tree_changes.hpp"

#include <algorithm>
#include <map>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/diff/shared_sentences.hpp"
#include "gramprobe/generate/shrink/by_cause.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kTreeSearchSteps = 8'000'000;
constexpr std::size_t kMostChanges = 10;

using Stretch = std::pair<std::size_t, std::size_t>;

/// The nodes of the user's rules that cover one stretch of tokens.
struct Phrase {
  Production innermost{};
  std::map<Nonterminal, Production> shared_rules{};  ///< Those that both grammars have, by their new ids.
};

std::map<Stretch, Phrase> phrases_of(const GrammarPair& pair, Version version, DerivationView tree) {
  const Grammar& grammar = pair.side(version).grammar();
  const std::vector<Extent> extents = extents_of(grammar, tree);
  std::map<Stretch, Phrase> phrases;
  for (std::size_t node = 0; node < tree.size(); ++node) {
    const NonterminalInfo& info = grammar.info(grammar.lhs(tree[node]));
    if ((info.construct == Construct::Rule || info.construct == Construct::Variant) &&
        extents[node].first_token < extents[node].end_token) {
      Phrase& phrase = phrases[{extents[node].first_token, extents[node].end_token}];
      phrase.innermost = tree[node];
      if (const std::optional<Nonterminal> counterpart = pair.changes(version).counterparts[info.rule]) {
        phrase.shared_rules[version == Version::New ? info.rule : *counterpart] = tree[node];
      }
    }
  }
  return phrases;
}

bool crosses(const Stretch& one, const Stretch& another) {
  const auto [left, right] = std::minmax(one, another);
  return left.first < right.first && right.first < left.second && left.second < right.second;
}

std::optional<Production> rule_only_in(const Phrase& phrase, const Phrase& other) {
  for (const auto& [rule, production] : phrase.shared_rules) {
    if (!other.shared_rules.contains(rule)) {
      return production;
    }
  }
  return std::nullopt;
}

std::optional<Production> contradiction_in(const GrammarPair& pair, const Both<Derivation>& trees) {
  const std::map<Stretch, Phrase> before = phrases_of(pair, Version::Old, trees.before);
  for (const auto& [stretch, phrase] : phrases_of(pair, Version::New, trees.after)) {
    for (const auto& [old_stretch, old_phrase] : before) {
      if (crosses(stretch, old_stretch)) {
        return phrase.innermost;
      }
      if (stretch == old_stretch && rule_only_in(old_phrase, phrase) && rule_only_in(phrase, old_phrase)) {
        return rule_only_in(phrase, old_phrase);
      }
    }
  }
  return std::nullopt;
}

bool has_one_tree(const ParseResult& result) {
  return result.verdict == Verdict::Accepted && !result.is_ambiguous;
}

std::optional<ChangedTree> change_at(const GrammarPair& pair, Version version, Nonterminal start,
                                     Tokens tokens, Budget& budget) {
  Both<ParseResult> results;
  results[other_than(version)] = parse_counterpart(pair, version, start, tokens, budget);
  if (has_one_tree(results[other_than(version)])) {
    results[version] = pair.side(version).precedence().parse(start, tokens, Want::TwoTrees, budget);
  }
  if (!has_one_tree(results[version])) {
    return std::nullopt;
  }
  Both<Derivation> trees{std::move(results.before.derivation), std::move(results.after.derivation)};
  budget.spend(10 * (trees.before.size() + trees.after.size()) + tokens.size() * tokens.size());
  const std::optional<Production> regrouped = contradiction_in(pair, trees);
  if (!regrouped) {
    return std::nullopt;
  }
  return ChangedTree{.tokens = yield_of(pair.side(Version::New).grammar(), trees.after),
                     .before = std::move(trees.before),
                     .after = std::move(trees.after),
                     .regrouped = *regrouped};
}

bool is_confirmed(const Side& side, const Derivation& tree) {
  Budget unlimited;
  return side.confirms_tree(side.grammar().lhs(tree.front()), yield_of(side.grammar(), tree), tree,
                            unlimited) &&
         side.precedence().keeps(tree);
}

}  // namespace

std::vector<ChangedTree> find_changed_trees(const GrammarPair& pair, const Effort& effort) {
  Both<std::map<Production, ChangedTree>> found;
  parallel_for(kVersions.size(), effort.jobs, [&](std::size_t index) {
    const Version version = kVersions[index];
    Budget budget = effort.bounded().budget(kTreeSearchSteps);
    visit_sentences_through(
        pair.side(version).sets(), pair.changes(version).suspects, budget,
        [&](Nonterminal start, Tokens tokens) {
          if (const std::optional<ChangedTree> change = change_at(pair, version, start, tokens, budget)) {
            keep_shorter(found[version], change->regrouped, *change);
          }
        });
  });
  for (const auto& [production, change] : found.before) {
    keep_shorter(found.after, production, change);
  }
  std::vector<ChangedTree> changes = shortest_first(found.after, kMostChanges);
  std::erase_if(changes, [&](const ChangedTree& change) {
    return !is_confirmed(pair.side(Version::Old), change.before) ||
           !is_confirmed(pair.side(Version::New), change.after);
  });
  for (ChangedTree& change : changes) {
    change.text = pair.side(Version::New).lexicon().spell(change.tokens);
  }
  return changes;
}

}  // namespace gramprobe::diff
