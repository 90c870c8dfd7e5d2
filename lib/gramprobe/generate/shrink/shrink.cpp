#include "gramprobe/generate/shrink/shrink.hpp"

#include <array>
#include <numeric>
#include <optional>
#include <unordered_set>

#include "gramprobe/analysis/sets/pumps.hpp"
#include "gramprobe/base/random.hpp"
#include "gramprobe/base/slice.hpp"
#include "gramprobe/generate/sample/sampler.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kMostAlternatives = 24;  ///< At one node, whose rule may have thousands.
constexpr std::size_t kMostNearest = 8;        ///< Descendants side by side, of which a wide node has many.
constexpr std::uint64_t kLongChain = 1000;  ///< Rebuilding a shortest tree at each of its nodes is quadratic.
constexpr std::size_t kShortList = 16;      ///< Trying every run and every pair is quadratic too.

void append_part(const TracedSample& from, std::size_t first_node, Extent extent, TracedSample& out) {
  append_slice(from.derivation, first_node, extent.end, out.derivation);
  append_slice(from.tokens, extent.first_token, extent.end_token, out.tokens);
  append_slice(from.origins, extent.first_token, extent.end_token, out.origins);
}

void append_shortest(const Sets& sets, Symbols symbols, TracedSample& out) {
  sets.yields().append_derivation(symbols, out.derivation);
  std::ranges::copy(shortest_tokens(sets.grammar(), sets.yields(), symbols), std::back_inserter(out.tokens));
  out.origins.resize(out.tokens.size(), TracedSample::kNew);
}

std::uint64_t hash_of(const TracedSample& sample) {
  std::uint64_t hash = 1;
  for (std::size_t position = 0; position < sample.tokens.size(); ++position) {
    hash = mix_bits(hash + sample.tokens[position].index()) +
           (sample.tokens.size() <= 64 ? sample.origins[position] : 0);
  }
  return hash;
}

/// A tree, and the smaller trees that are one step away from it.
class TreeShrinks {
 public:
  TreeShrinks(const Sets& sets, TracedSample tree)
      : sets_(sets),
        grammar_(sets.grammar()),
        tree_(std::move(tree)),
        extents_(extents_of(grammar_, tree_.derivation)) {}

  [[nodiscard]] const TracedSample& tree() const { return tree_; }

  /// A few that change one node, the boldest first. `contexts` are those of the tree's root.
  [[nodiscard]] std::vector<TracedSample> at(std::size_t node, const ShortestContexts& contexts) const {
    const TreeSize size = size_at(node);
    std::vector<TracedSample> smaller;
    const TreeSize moved = contexts.size(symbol_at(node)).whole + size;
    if (size.tokens > 0 && moved.tokens < tree_.tokens.size() && moved.can_build()) {
      smaller.push_back(in_context(node, contexts.spine(symbol_at(node))));
    }
    const TreeSize least = sets_.yields().of(symbol_at(node));
    if (size.tokens == 0 || !least.can_build() || (size == least && size.productions > kLongChain)) {
      return smaller;
    }
    const TracedSample shortest = shortest_like(node);
    if (!std::ranges::equal(shortest.tokens,
                            Tokens(tree_.tokens).subspan(extents_[node].first_token, size.tokens))) {
      smaller.push_back(replaced(node, shortest));
    }
    if (size.tokens > least.tokens) {
      add_descendants(node, smaller);
      add_alternatives(node, smaller);
    }
    return smaller;
  }

  /// Offers all that put the shortest tree or a descendant in place of one node, and lose tokens by it.
  bool try_at(std::size_t node, Budget& budget, const std::function<bool(const Sample&)>& accept) const {
    const TreeSize least = sets_.yields().of(symbol_at(node));
    if (least.tokens == size_at(node).tokens || !least.can_build()) {
      return false;
    }
    const auto pay = [&] { return budget.spend(2 * tree_.derivation.size()); };
    return (pay() && accept(replaced(node, shortest_like(node)))) ||
           std::ranges::any_of(descendants_like(node), [&](std::size_t inner) {
             return size_at(inner).tokens < size_at(node).tokens && pay() &&
                    accept(replaced(node, subtree(inner)));
           });
  }

  [[nodiscard]] TreeSize size_at(std::size_t node) const {
    return {extents_[node].end_token - extents_[node].first_token, extents_[node].end - node};
  }

 private:
  [[nodiscard]] Nonterminal symbol_at(std::size_t node) const { return grammar_.lhs(tree_.derivation[node]); }

  [[nodiscard]] TracedSample subtree(std::size_t node) const {
    TracedSample part;
    append_part(tree_, node, extents_[node], part);
    return part;
  }

  [[nodiscard]] TracedSample shortest_like(std::size_t node) const {
    TracedSample shortest;
    append_shortest(sets_, std::array{Symbol(symbol_at(node))}, shortest);
    return shortest;
  }

  /// Those with the node's own nonterminal, in preorder.
  [[nodiscard]] std::vector<std::size_t> descendants_like(std::size_t node) const {
    std::vector<std::size_t> all;
    for (std::size_t inner = node + 1; inner < extents_[node].end; ++inner) {
      if (symbol_at(inner) == symbol_at(node)) {
        all.push_back(inner);
      }
    }
    return all;
  }

  /// The middle one, the one a quarter in and so on, which halves a long list or a deep nest at a stroke, and
  /// then the nearest ones.
  void add_descendants(std::size_t node, std::vector<TracedSample>& smaller) const {
    const std::vector<std::size_t> all = descendants_like(node);
    for (std::size_t index = all.size() / 2; index > 0; index /= 2) {
      smaller.push_back(replaced(node, subtree(all[index])));
    }
    auto nearest = all.begin();
    for (std::size_t count = 0; count < kMostNearest && nearest != all.end(); ++count) {
      smaller.push_back(replaced(node, subtree(*nearest)));
      nearest = std::ranges::lower_bound(all, extents_[*nearest].end);
    }
  }

  void add_alternatives(std::size_t node, std::vector<TracedSample>& smaller) const {
    for (const Production production : grammar_.alternatives(symbol_at(node))) {
      const TreeSize least = sets_.yields().of(production);
      if (production != tree_.derivation[node] && least.tokens < size_at(node).tokens && least.can_build() &&
          smaller.size() < kMostAlternatives) {
        const TracedSample other = with_alternative(node, production);
        if (TreeSize{other.tokens.size(), other.derivation.size()} < size_at(node)) {
          smaller.push_back(replaced(node, other));
        }
      }
    }
  }

  /// Each nonterminal of `production` takes the next descendant of its kind, or else its shortest tree.
  [[nodiscard]] TracedSample with_alternative(std::size_t node, Production production) const {
    TracedSample other;
    other.derivation.push_back(production);
    std::size_t unused = node + 1;
    for (const Symbol& symbol : grammar_.rhs(production)) {
      std::size_t match = symbol.is_terminal() ? extents_[node].end : unused;
      while (match < extents_[node].end && symbol_at(match) != symbol) {
        ++match;
      }
      if (match < extents_[node].end) {
        append_part(tree_, match, extents_[match], other);
        unused = extents_[match].end;
      } else {
        append_shortest(sets_, {&symbol, 1}, other);
      }
    }
    return other;
  }

  [[nodiscard]] TracedSample replaced(std::size_t node, const TracedSample& part) const {
    const Extent old = extents_[node];
    TracedSample whole;
    append_part(tree_, 0, {node, 0, old.first_token}, whole);
    append_part(part, 0, {part.derivation.size(), 0, part.tokens.size()}, whole);
    append_part(tree_, old.end, {tree_.derivation.size(), old.end_token, tree_.tokens.size()}, whole);
    return whole;
  }

  [[nodiscard]] TracedSample in_context(std::size_t node, const Spine& spine) const {
    TracedSample whole;
    for (const Item item : spine) {
      whole.derivation.push_back(grammar_.production_of(item));
      append_shortest(sets_, grammar_.before(item), whole);
    }
    append_part(tree_, node, extents_[node], whole);
    for (std::size_t level = spine.size(); level-- > 0;) {
      append_shortest(sets_, grammar_.after(spine[level].next()), whole);
    }
    return whole;
  }

  const Sets& sets_;
  const Grammar& grammar_;
  TracedSample tree_;
  std::vector<Extent> extents_;
};

class ListShrinker {
 public:
  using Kept = std::vector<std::size_t>;

  ListShrinker(std::size_t size, Budget& budget, const std::function<bool(const Kept&)>& still_shows)
      : kept_(size), budget_(budget), still_shows_(still_shows) {
    std::iota(kept_.begin(), kept_.end(), 0);
  }

  Kept run() {
    for (std::size_t before = kept_.size() + 1; kept_.size() < before;) {
      before = kept_.size();
      // Wide runs are halved and side by side; narrow ones are tried at every width and place.
      for (std::size_t width = kept_.size(); width > 0;) {
        const bool is_wide = width > 4 && kept_.size() > kShortList;
        drop_runs(width, is_wide ? width : 1);
        width = is_wide ? width / 2 : width - 1;
      }
      if (kept_.size() == before && before <= kShortList) {
        drop_pair();
      }
    }
    return kept_;
  }

 private:
  static Kept without(const Kept& list, std::size_t begin, std::size_t end) {
    Kept rest;
    append_slice(list, 0, begin, rest);
    append_slice(list, std::min(end, list.size()), list.size(), rest);
    return rest;
  }

  bool take(Kept candidate) {
    if (!budget_.spend() || !still_shows_(candidate)) {
      return false;
    }
    kept_ = std::move(candidate);
    return true;
  }

  void drop_runs(std::size_t width, std::size_t stride) {
    for (std::size_t begin = 0; begin + width <= kept_.size() && !budget_.exhausted();) {
      begin += take(without(kept_, begin, begin + width)) ? 0 : stride;
    }
  }

  /// Brackets can only go together.
  void drop_pair() {
    for (std::size_t second = 2; second < kept_.size(); ++second) {
      for (std::size_t first = 0; first + 1 < second; ++first) {
        if (take(without(without(kept_, second, second + 1), first, first + 1))) {
          return;
        }
      }
    }
  }

  Kept kept_;
  Budget& budget_;
  const std::function<bool(const Kept&)>& still_shows_;
};

}  // namespace

TracedSample traced(const Grammar& grammar, DerivationView derivation) {
  TracedSample sample;
  sample.derivation.assign(derivation.begin(), derivation.end());
  sample.tokens = yield_of(grammar, derivation);
  sample.origins.resize(sample.tokens.size());
  std::iota(sample.origins.begin(), sample.origins.end(), 0U);
  return sample;
}

std::optional<Sample> shortest_sentence_with(const Sets& sets, Terminal token) {
  const Grammar& grammar = sets.grammar();
  std::pair best(TreeSize::none(), Production());
  for (const Production production : grammar.productions()) {
    if (std::ranges::count(grammar.rhs(production), Symbol(token)) > 0) {
      best = std::min(best, {size_through(sets, sets.contexts(), {}, production), production});
    }
  }
  if (!best.first.can_build()) {
    return std::nullopt;
  }
  const Derivation whole = shortest_through(sets, {}, best.second);
  return Sample{whole, yield_of(grammar, whole)};
}

TracedSample shrink_tree(const Sets& sets, DerivationView derivation, Budget& budget,
                         const std::function<bool(const TracedSample&)>& still_shows) {
  const Nonterminal root = sets.grammar().lhs(derivation.front());
  const ShortestContexts contexts(sets.grammar(), sets.yields(), {&root, 1});
  std::optional<TreeShrinks> best(std::in_place, sets, traced(sets.grammar(), derivation));
  std::unordered_set<std::uint64_t> tried;

  // Building candidates that were all tried before calls no predicate, so it has a limit of its own.
  Budget building(200'000'000);
  const auto improve_at = [&](std::size_t node) {
    for (TracedSample& candidate : best->at(node, contexts)) {
      building.spend(candidate.derivation.size() + candidate.tokens.size());
      if (tried.insert(hash_of(candidate)).second && budget.spend() && still_shows(candidate)) {
        best.emplace(sets, std::move(candidate));
        return true;
      }
    }
    return false;
  };
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (std::size_t node = 0;
         node < best->tree().derivation.size() && !budget.exhausted() && building.spend();) {
      const bool is_improved = improve_at(node);
      has_changed = has_changed || is_improved;
      node += is_improved ? 0 : 1;
    }
  }
  return best->tree();
}

bool try_smaller_trees(const Sets& sets, DerivationView derivation, Budget& budget,
                       const std::function<bool(const Sample&)>& accept) {
  const TreeShrinks shrinks(sets, traced(sets.grammar(), derivation));
  const std::size_t nodes = derivation.size();
  for (std::size_t node = 0; node < nodes && budget.spend(shrinks.size_at(node).productions); ++node) {
    if (shrinks.try_at(node, budget, accept)) {
      return true;
    }
  }
  return false;
}

std::vector<std::size_t> shrink_positions(
    std::size_t size, Budget& budget,
    const std::function<bool(const std::vector<std::size_t>&)>& still_shows) {
  return ListShrinker(size, budget, still_shows).run();
}

}  // namespace gramprobe
