#include "gramprobe/diff/search/tree_paths.hpp"

#include <algorithm>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/generate/sample/sampler.hpp"
#include "gramprobe/parse/engines/cyk.hpp"

namespace gramprobe::diff {
namespace {

/// What a node of a tree costs to build and to read off, in steps of a parser.
constexpr std::uint64_t kNodeSteps = 3;

std::vector<Item> nonterminal_items(const Grammar& grammar, Production production) {
  std::vector<Item> items;
  for (Item item = grammar.first_item(production); !grammar.is_complete(item); item = item.next()) {
    if (grammar.symbol_at(item).is_nonterminal()) {
      items.push_back(item);
    }
  }
  return items;
}

/// Breadth first, upwards and below each symbol at once. Each of those searches meets a nonterminal once.
class Surroundings {
 public:
  Surroundings(const Sets& sets, Production centre, std::size_t most, Budget& budget,
               const std::function<void(Derivation)>& visit)
      : sets_(sets), grammar_(sets.grammar()), centre_(centre), left_(most), budget_(budget), visit_(visit) {}

  void run() {
    emit({.last = centre_});
    for (const Item item : nonterminal_items(grammar_, centre_)) {
      descend(item, search_below(item), std::nullopt);
    }
    ascend(grammar_.lhs(centre_), std::nullopt);
    for (NodeId next; next.index() < nodes_.size() && goes_on(); next = next.next()) {
      if (nodes_[next].search == kUpwards) {
        emit({path_from(next), centre_});
        ascend(grammar_.owner_of(nodes_[next].item), next);
      } else {
        try_alternatives(next);
      }
    }
  }

 private:
  using NodeId = Id<struct PathNodeTag>;
  using Search = Id<struct PathSearchTag>;

  static constexpr Search kUpwards{0};

  struct Node {
    Item item{};
    Search search = kUpwards;
    std::optional<NodeId> parent{};
  };

  [[nodiscard]] static Search search_below(Item item) { return Search(item.next().index()); }
  [[nodiscard]] bool goes_on() const { return left_ > 0 && !budget_.exhausted(); }

  void emit(const TreePath& path) {
    --left_;
    if (std::optional<Derivation> tree = shortest_tree(sets_, path, budget_)) {
      visit_(std::move(*tree));
    }
  }

  [[nodiscard]] Spine path_from(NodeId node) const {
    Spine path;
    for (std::optional<NodeId> at = node; at; at = nodes_[*at].parent) {
      path.push_back(nodes_[*at].item);
    }
    return path;
  }

  void ascend(Nonterminal symbol, std::optional<NodeId> parent) {
    if (seen_.add({kUpwards.index(), symbol.index()}).is_new && budget_.spend(grammar_.uses(symbol).size())) {
      for (const Item use : grammar_.uses(symbol)) {
        if (sets_.contexts().is_useful(grammar_.production_of(use))) {
          nodes_.add({use, kUpwards, parent});
        }
      }
    }
  }

  void descend(Item item, Search search, std::optional<NodeId> parent) {
    if (budget_.spend() &&
        seen_.add({search.index(), grammar_.symbol_at(item).nonterminal().index()}).is_new) {
      nodes_.add({item, search, parent});
    }
  }

  void try_alternatives(NodeId node) {
    TreePath path{.above = path_from(node)};
    std::ranges::reverse(path.above);
    for (const Production production :
         grammar_.alternatives(grammar_.symbol_at(nodes_[node].item).nonterminal())) {
      if (sets_.contexts().is_useful(production) && goes_on()) {
        path.last = production;
        emit(path);
        for (const Item item : nonterminal_items(grammar_, production)) {
          descend(item, nodes_[node].search, node);
        }
      }
    }
  }

  const Sets& sets_;
  const Grammar& grammar_;
  Production centre_;
  std::size_t left_;
  Budget& budget_;
  const std::function<void(Derivation)>& visit_;
  IdVector<NodeId, Node> nodes_;
  TupleSet seen_;
};

}  // namespace

std::optional<Derivation> shortest_tree(const Sets& sets, const TreePath& path, Budget& budget) {
  const TreeSize size = size_through(sets, sets.contexts(), path.above, path.last);
  if (!budget.spend(path.above.size() + 1) || !size.can_build() || size.tokens > CykParser::kTokenLimit ||
      !budget.spend(kNodeSteps * size.productions)) {
    return std::nullopt;
  }
  return shortest_through(sets, path.above, path.last);
}

void visit_trees_around(const Sets& sets, Production production, std::size_t most, Budget& budget,
                        const std::function<void(Derivation)>& visit) {
  Surroundings(sets, production, std::max<std::size_t>(most, 1), budget, visit).run();
}

TreePath random_path(const Sets& sets, Production production, Random& random) {
  constexpr std::size_t kLongestWalk = 24;
  const Grammar& grammar = sets.grammar();
  TreePath path{.last = production};
  Nonterminal top = grammar.lhs(production);
  for (std::size_t left = random.below(kLongestWalk); left > 0 && !grammar.uses(top).empty(); --left) {
    if (const Item use = random.pick(grammar.uses(top));
        sets.contexts().is_useful(grammar.production_of(use))) {
      path.above.push_back(use);
      top = grammar.owner_of(use);
    }
  }
  std::ranges::reverse(path.above);
  for (std::size_t left = random.below(kLongestWalk); left > 0 && !grammar.rhs(path.last).empty(); --left) {
    const Item item = grammar.item(path.last, random.below(grammar.rhs(path.last).size()));
    if (const Symbol symbol = grammar.symbol_at(item); symbol.is_nonterminal()) {
      const Production child = random.pick(grammar.alternatives(symbol.nonterminal()));
      if (sets.contexts().is_useful(child)) {
        path.above.push_back(item);
        path.last = child;
      }
    }
  }
  return path;
}

}  // namespace gramprobe::diff
