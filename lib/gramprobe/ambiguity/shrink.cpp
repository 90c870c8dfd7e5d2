#include "gramprobe/ambiguity/shrink.hpp"

#include <map>
#include <optional>
#include <tuple>

#include "gramprobe/base/random.hpp"
#include "gramprobe/generate/shrink/shrink.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::ambiguity {
namespace {

/// A tree whose nodes can be found by symbol and span, and compared in constant time.
class IndexedTree {
 public:
  using Place = std::tuple<Nonterminal, std::size_t, std::size_t>;

  IndexedTree(const Grammar& grammar, DerivationView tree)
      : grammar_(grammar), tree_(tree), extents_(extents_of(grammar, tree)), hashes_(tree.size()) {
    for (std::size_t node = tree.size(); node-- > 0;) {
      hashes_[node] = mix_bits(number_of(tree[node]));
      for (std::size_t child = node + 1; child < extents_[node].end; child = extents_[child].end) {
        hashes_[node] = mix_bits(3 * hashes_[node] + hashes_[child]);
      }
      outermost_[place(node)] = node;
    }
  }

  [[nodiscard]] Place place(std::size_t node) const {
    return {grammar_.lhs(tree_[node]), extents_[node].first_token, extents_[node].end_token};
  }
  [[nodiscard]] std::optional<std::size_t> find(const Place& place) const {
    const auto found = outermost_.find(place);
    return found == outermost_.end() ? std::nullopt : std::optional(found->second);
  }
  [[nodiscard]] const Extent& extent(std::size_t node) const { return extents_[node]; }
  [[nodiscard]] std::uint64_t hash(std::size_t node) const { return hashes_[node]; }
  [[nodiscard]] DerivationView subtree(std::size_t node) const {
    return tree_.subspan(node, extents_[node].end - node);
  }

 private:
  const Grammar& grammar_;
  DerivationView tree_;
  std::vector<Extent> extents_;
  std::vector<std::uint64_t> hashes_;
  std::map<Place, std::size_t> outermost_;
};

TreePair smallest_difference(const Grammar& grammar, const TreePair& trees) {
  const IndexedTree first(grammar, trees[0]);
  const IndexedTree second(grammar, trees[1]);
  std::array<DerivationView, 2> best{trees[0], trees[1]};
  for (std::size_t node = 0; node < trees[0].size(); ++node) {
    const std::optional<std::size_t> match = second.find(first.place(node));
    if (match && first.hash(node) != second.hash(*match) &&
        first.subtree(node).size() + second.subtree(*match).size() < best[0].size() + best[1].size()) {
      best = {first.subtree(node), second.subtree(*match)};
    }
  }
  return {Derivation(best[0].begin(), best[0].end()), Derivation(best[1].begin(), best[1].end())};
}

/// `nodes` are ascending, and none lies under another.
Derivation with_shortest_at(const Sets& sets, const IndexedTree& tree,
                            const std::vector<std::size_t>& nodes) {
  const DerivationView whole = tree.subtree(0);
  Derivation out;
  auto copied = whole.begin();
  for (const std::size_t node : nodes) {
    out.insert(out.end(), copied, tree.subtree(node).begin());
    sets.yields().append_derivation(sets.grammar().lhs(whole[node]), out);
    copied = tree.subtree(node).end();
  }
  out.insert(out.end(), copied, whole.end());
  return out;
}

TreePair shorten_shared_subtrees(const Sets& sets, const TreePair& trees) {
  const IndexedTree first(sets.grammar(), trees[0]);
  const IndexedTree second(sets.grammar(), trees[1]);
  std::array<std::vector<std::size_t>, 2> shared;
  for (std::size_t node = 1; node < trees[0].size();) {
    const TreeSize shortest = sets.yields().of(sets.grammar().lhs(trees[0][node]));
    const std::size_t match = second.find(first.place(node)).value_or(0);
    const Extent& extent = first.extent(node);
    if (match != 0 && shortest.can_build() && shortest.tokens < extent.end_token - extent.first_token) {
      shared[0].push_back(node);
      shared[1].push_back(match);
      node = extent.end;
    } else {
      ++node;
    }
  }
  return {with_shortest_at(sets, first, shared[0]), with_shortest_at(sets, second, shared[1])};
}

}  // namespace

TreePair core_of(const Sets& sets, const TreePair& trees) {
  const TreePair core = smallest_difference(sets.grammar(), trees);
  const TreePair shorter = shorten_shared_subtrees(sets, core);
  // In `A A`, emptying the one that is not empty removes the difference too.
  return shorter[0] == shorter[1] || shorter == core ? core : smallest_difference(sets.grammar(), shorter);
}

TreePair shrink_pair(const Sets& sets, const EarleyParser& parser, const TreePair& trees, Budget& budget) {
  TreePair core = core_of(sets, trees);
  TreePair smaller;
  const auto has_second_tree = [&](const Sample& tree) {
    ParseResult result =
        parser.parse(sets.grammar().lhs(tree.derivation.front()), tree.tokens, Want::TwoTrees, budget);
    smaller = {std::move(result.derivation), std::move(result.second_derivation)};
    return result.is_ambiguous;
  };
  // Each round leaves fewer tokens.
  while (try_smaller_trees(sets, core[0], budget, has_second_tree) ||
         try_smaller_trees(sets, core[1], budget, has_second_tree)) {
    core = core_of(sets, smaller);
  }
  return core;
}

}  // namespace gramprobe::ambiguity
