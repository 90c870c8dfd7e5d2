#include "gramprobe/generate/shrink/shrink.hpp"

#include <array>
#include <numeric>
#include <optional>
#include <unordered_set>

#include "gramprobe/base/random.hpp"
#include "gramprobe/generate/sample/sampler.hpp"

namespace gramprobe {
namespace {

/// Of a nonterminal with thousands of alternatives, only so many are tried at one node.
constexpr std::size_t kMostAlternatives = 24;

template <class Value>
void append_part(const std::vector<Value>& from, std::size_t begin, std::size_t end,
                 std::vector<Value>& out) {
  out.insert(out.end(), from.data() + begin, from.data() + end);
}

void append_part(const TracedSample& from, std::size_t first_node, Extent extent, TracedSample& out) {
  append_part(from.derivation, first_node, extent.end, out.derivation);
  append_part(from.tokens, extent.first_token, extent.end_token, out.tokens);
  append_part(from.origins, extent.first_token, extent.end_token, out.origins);
}

void append_shortest(const Sets& sets, Symbols symbols, TracedSample& out) {
  for (const Symbol symbol : symbols) {
    const std::size_t root = out.derivation.size();
    sets.yields().append_derivation(symbol, out.derivation);
    const Sentence tokens = symbol.is_terminal()
                                ? Sentence{symbol.terminal()}
                                : yield_of(sets.grammar(), DerivationView(out.derivation).subspan(root));
    append_part(tokens, 0, tokens.size(), out.tokens);
  }
  out.origins.resize(out.tokens.size(), TracedSample::kNew);
}

TreeSize size_of(const Sample& sample) {
  return {sample.tokens.size(), sample.derivation.size()};
}

std::uint64_t hash_of(const TracedSample& sample) {
  std::uint64_t hash = 1;
  for (std::size_t position = 0; position < sample.tokens.size(); ++position) {
    hash = mix_bits(hash + sample.tokens[position].index()) +
           (sample.tokens.size() <= 64 ? sample.origins[position] : 0);
  }
  return hash;
}

class ListShrinker {
 public:
  using Kept = std::vector<std::size_t>;

  ListShrinker(std::size_t size, Budget& budget, const std::function<bool(const Kept&)>& still_shows)
      : kept_(size), budget_(budget), still_shows_(still_shows) {
    std::iota(kept_.begin(), kept_.end(), 0);
  }

  Kept run() {
    constexpr std::size_t kShortList = 16;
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
    append_part(list, 0, begin, rest);
    append_part(list, std::min(end, list.size()), list.size(), rest);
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

TreeShrinks::TreeShrinks(const Sets& sets, const ShortestContexts& contexts, TracedSample tree)
    : sets_(sets),
      contexts_(contexts),
      tree_(std::move(tree)),
      extents_(extents_of(sets.grammar(), tree_.derivation)) {}

std::vector<TracedSample> TreeShrinks::at(std::size_t node) const {
  const Nonterminal symbol = sets_.grammar().lhs(tree_.derivation[node]);
  const TreeSize size{extents_[node].end_token - extents_[node].first_token, extents_[node].end - node};
  std::vector<TracedSample> smaller;
  const auto offer = [&](const TracedSample& subtree) {
    if (size_of(subtree) < size) {
      smaller.push_back(replaced(node, subtree));
    }
  };
  const TreeSize moved = contexts_.size(symbol).whole + size;
  if (size.tokens > 0 && moved.tokens < tree_.tokens.size() && moved.can_build()) {
    smaller.push_back(in_shortest_context(node));
  }
  // Building the shortest tree again at each node of a long chain would be quadratic.
  constexpr std::uint64_t kLongChain = 1000;
  const TreeSize shortest = sets_.yields().of(symbol);
  if (size.tokens == 0 || !shortest.can_build() || (size == shortest && size.productions > kLongChain)) {
    return smaller;
  }
  TracedSample subtree;
  append_shortest(sets_, std::array{Symbol(symbol)}, subtree);
  if (!std::ranges::equal(subtree.tokens,
                          Tokens(tree_.tokens).subspan(extents_[node].first_token, size.tokens))) {
    smaller.push_back(replaced(node, subtree));
  }
  if (size.tokens == subtree.tokens.size()) {
    return smaller;
  }
  for (const std::size_t descendant : descendants_like(node)) {
    subtree = {};
    append_subtree(descendant, subtree);
    offer(subtree);
  }
  for (const Production production : sets_.grammar().alternatives(symbol)) {
    const TreeSize least = sets_.yields().of(production);
    if (production != tree_.derivation[node] && least.tokens < size.tokens && least.can_build() &&
        smaller.size() < kMostAlternatives) {
      offer(with_alternative(node, production));
    }
  }
  return smaller;
}

/// Descendants with the node's own nonterminal: the middle one, the one a quarter in and so on, which halves
/// a long list or a deep nest at a stroke, and then the nearest ones.
std::vector<std::size_t> TreeShrinks::descendants_like(std::size_t node) const {
  constexpr std::size_t kMostNearest = 8;
  const Grammar& grammar = sets_.grammar();
  std::vector<std::size_t> all;
  std::vector<std::size_t> nearest;
  for (std::size_t inner = node + 1; inner < extents_[node].end; ++inner) {
    if (grammar.lhs(tree_.derivation[inner]) == grammar.lhs(tree_.derivation[node])) {
      all.push_back(inner);
      if (nearest.size() < kMostNearest && (nearest.empty() || inner >= extents_[nearest.back()].end)) {
        nearest.push_back(inner);
      }
    }
  }
  std::vector<std::size_t> chosen;
  for (std::size_t index = all.size() / 2; index > 0; index /= 2) {
    chosen.push_back(all[index]);
  }
  append_part(nearest, 0, nearest.size(), chosen);
  return chosen;
}

/// Each nonterminal of the new alternative takes the next descendant of its kind, or else its shortest tree.
TracedSample TreeShrinks::with_alternative(std::size_t node, Production production) const {
  const Grammar& grammar = sets_.grammar();
  TracedSample subtree;
  subtree.derivation.push_back(production);
  std::size_t unused = node + 1;
  for (const Symbol& symbol : grammar.rhs(production)) {
    std::size_t match = symbol.is_terminal() ? extents_[node].end : unused;
    while (match < extents_[node].end && grammar.lhs(tree_.derivation[match]) != symbol) {
      ++match;
    }
    if (match < extents_[node].end) {
      append_subtree(match, subtree);
      unused = extents_[match].end;
    } else {
      append_shortest(sets_, {&symbol, 1}, subtree);
    }
  }
  return subtree;
}

TracedSample TreeShrinks::replaced(std::size_t node, const TracedSample& subtree) const {
  const Extent old = extents_[node];
  TracedSample whole;
  append_part(tree_, 0, {node, 0, old.first_token}, whole);
  append_part(subtree, 0, {subtree.derivation.size(), 0, subtree.tokens.size()}, whole);
  append_part(tree_, old.end, {tree_.derivation.size(), old.end_token, tree_.tokens.size()}, whole);
  return whole;
}

TracedSample TreeShrinks::in_shortest_context(std::size_t node) const {
  const Grammar& grammar = sets_.grammar();
  const Spine spine = contexts_.spine(grammar.lhs(tree_.derivation[node]));
  TracedSample whole;
  for (const Item item : spine) {
    whole.derivation.push_back(grammar.production_of(item));
    append_shortest(sets_, grammar.before(item), whole);
  }
  append_subtree(node, whole);
  for (std::size_t level = spine.size(); level-- > 0;) {
    append_shortest(sets_, grammar.after(spine[level].next()), whole);
  }
  return whole;
}

void TreeShrinks::append_subtree(std::size_t node, TracedSample& out) const {
  append_part(tree_, node, extents_[node], out);
}

TracedSample shrink_tree(const Sets& sets, DerivationView derivation, Budget& budget,
                         const std::function<bool(const TracedSample&)>& still_shows) {
  const Nonterminal root = sets.grammar().lhs(derivation.front());
  const ShortestContexts contexts(sets.grammar(), sets.yields(), {&root, 1});
  std::optional<TreeShrinks> best(std::in_place, sets, contexts, traced(sets.grammar(), derivation));
  std::unordered_set<std::uint64_t> tried;

  // Building candidates that were all tried before calls no predicate, so it has a limit of its own.
  Budget building(200'000'000);
  const auto improve_at = [&](std::size_t node) {
    for (TracedSample& candidate : best->at(node)) {
      building.spend(candidate.derivation.size() + candidate.tokens.size());
      if (tried.insert(hash_of(candidate)).second && budget.spend() && still_shows(candidate)) {
        best.emplace(sets, contexts, std::move(candidate));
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

std::vector<std::size_t> shrink_list(
    std::size_t size, Budget& budget,
    const std::function<bool(const std::vector<std::size_t>&)>& still_shows) {
  return ListShrinker(size, budget, still_shows).run();
}

Sentence shrink_tokens(Tokens tokens, Budget& budget, const std::function<bool(Tokens)>& still_shows) {
  const auto select = [&](const std::vector<std::size_t>& kept) {
    Sentence selected;
    for (const std::size_t position : kept) {
      selected.push_back(tokens[position]);
    }
    return selected;
  };
  return select(
      shrink_list(tokens.size(), budget, [&](const auto& kept) { return still_shows(select(kept)); }));
}

}  // namespace gramprobe
