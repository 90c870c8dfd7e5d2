#include "gramprobe/ambiguity/random_forms.hpp"

#include <algorithm>

#include "gramprobe/ambiguity/shrink.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe::ambiguity {
namespace {

/// Many cheap tries find more than a few dear ones, so no one form may cost much.
constexpr std::uint64_t kLargestFilling = 5'000;
constexpr std::uint64_t kStepsPerParse = 1'000'000;
constexpr std::uint64_t kStepsPerShrink = 2'000'000;
constexpr std::size_t kMostFormSteps = 64;
constexpr std::size_t kTriesPerSize = 16;  ///< Before the forms may grow by one step.

class RandomSearch : public Method {
 public:
  RandomSearch(const Sets& sets, const std::vector<Production>& suspects, Random random)
      : sets_(sets), suspects_(suspects), random_(random), forms_(sets), parser_(sets) {}

  bool take_turn(const Standing& standing, Budget& budget, Findings& findings) override {
    if (forms_.productions().empty()) {
      return false;
    }
    // Setting up a chart costs a little for every item of the grammar.
    const std::uint64_t setup = 100 + sets_.grammar().items().size() / 16;
    while (budget.spend(setup)) {
      try_one(budget, findings);
      if (!standing.has_witness() && !findings.pairs.empty()) {
        break;
      }
    }
    return true;
  }

  [[nodiscard]] bool is_opportunist() const override { return true; }

 private:
  Production pick_seed() {
    if (!suspects_.empty() && random_.one_in(2)) {
      if (const Production suspect = random_.pick(suspects_); forms_.can_use(suspect)) {
        return suspect;
      }
    }
    return random_.pick(forms_.productions());
  }

  /// Small forms come first, since they find what is easy at the least cost.
  std::size_t pick_size() {
    return 1 + random_.below(1 + random_.below(std::min(kMostFormSteps, 4 + tries_++ / kTriesPerSize)));
  }

  void try_one(Budget& budget, Findings& findings) {
    const Grammar& grammar = sets_.grammar();
    const Production seed = pick_seed();
    const Derivation tree = forms_.grow(seed, pick_size(), random_);
    Budget parsing(kStepsPerParse);
    ParseResult result =
        parser_.parse(grammar.lhs(tree.front()), yield_of(grammar, tree), Want::TwoTrees, parsing);
    budget.spend(2 * parsing.spent() + 4 * tree.size());
    if (result.is_ambiguous) {
      Budget shrinking(kStepsPerShrink);
      findings.pairs.push_back(shrink_pair(
          sets_, parser_, {std::move(result.derivation), std::move(result.second_derivation)}, shrinking));
      budget.spend(3 * shrinking.spent() + 100 * tree.size());
    }
  }

  const Sets& sets_;
  const std::vector<Production>& suspects_;
  Random random_;
  RandomForms forms_;
  EarleyParser parser_;
  std::size_t tries_ = 0;
};

}  // namespace

RandomForms::RandomForms(const Sets& sets)
    : sets_(sets), grammar_(sets.grammar()), productions_(useful_productions(sets)) {
  std::erase_if(productions_, [&](Production production) { return !can_use(production); });
}

bool RandomForms::can_use(Production production) const {
  const TreeSize size = sets_.yields().of(production);
  return sets_.contexts().is_useful(production) && std::max(size.tokens, size.productions) <= kLargestFilling;
}

Derivation RandomForms::grow(Production seed, std::size_t size, Random& random) {
  nodes_ = {};
  nodes_.add({grammar_.lhs(seed)});
  leaves_.clear();
  expand(kRoot, seed);
  for (std::size_t step = 0; step < size; ++step) {
    const std::span<const Item> uses = grammar_.uses(nodes_[kRoot].symbol.nonterminal());
    if (!uses.empty() && (leaves_.empty() || random.one_in(4))) {
      if (const Item use = random.pick(uses); can_use(grammar_.production_of(use))) {
        climb(use);
      }
    } else if (!leaves_.empty()) {
      std::swap(leaves_[random.below(leaves_.size())], leaves_.back());
      const NodeId leaf = leaves_.back();
      const Production production = random.pick(grammar_.alternatives(nodes_[leaf].symbol.nonterminal()));
      if (can_use(production)) {
        leaves_.pop_back();
        expand(leaf, production);
      }
    }
  }
  return write();
}

void RandomForms::expand(NodeId node, Production production) {
  nodes_[node].production = production;
  nodes_[node].first_child = NodeId(nodes_.size());
  for (const Symbol symbol : grammar_.rhs(production)) {
    const NodeId child = nodes_.add({symbol});
    if (symbol.is_nonterminal()) {
      leaves_.push_back(child);
    }
  }
}

void RandomForms::climb(Item use) {
  const Production production = grammar_.production_of(use);
  const Node old_root = std::exchange(nodes_[kRoot], {grammar_.lhs(production)});
  expand(kRoot, production);
  const NodeId child = nodes_[kRoot].child(grammar_.position_of(use));
  nodes_[child] = old_root;
  std::erase(leaves_, child);
}

Derivation RandomForms::write() const {
  Derivation out;
  for (std::vector<NodeId> pending{kRoot}; !pending.empty();) {
    const Node& node = nodes_[pending.back()];
    pending.pop_back();
    if (!node.production) {
      sets_.yields().append_derivation(node.symbol, out);
      continue;
    }
    out.push_back(*node.production);
    for (std::size_t child = grammar_.rhs(*node.production).size(); child-- > 0;) {
      pending.push_back(node.child(child));
    }
  }
  return out;
}

MethodPtr search_random_forms(const Sets& sets, const std::vector<Production>& suspects, Random random) {
  return std::make_unique<RandomSearch>(sets, suspects, random);
}

}  // namespace gramprobe::ambiguity
