#include "gramprobe/parse/engines/cyk_chart.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "gramprobe/base/large_pages.hpp"
#include "gramprobe/parse/engines/row_join.hpp"

namespace gramprobe {
namespace {

TreeCount capped(unsigned trees) {
  return static_cast<TreeCount>(std::min<unsigned>(trees, kManyTrees));
}

}  // namespace

BinaryGrammar::BinaryGrammar(const Grammar& grammar)
    : grammar_(grammar),
      empty_trees_(grammar.symbol_bound()),
      empty_productions_(grammar.nonterminals().size()) {
  const Node nothing = empty_trees_.add(1);
  for (const Item item : grammar.items()) {
    const Symbols before = grammar.before(item);
    if (before.size() > 1) {
      item_nodes_.add(empty_trees_.add(0));
    } else {
      item_nodes_.add(before.empty() ? nothing : node(before.front()));
    }
  }
  count_empty_trees();
  lifts_ = IdVector<Node, std::vector<Lift>>(size());
  joins_ = IdVector<Node, std::vector<Join>>(size());
  for (const Production production : grammar.productions()) {
    connect(production);
  }
}

// Counts only rise, and stop at two, so each item is looked at again only a few times.
void BinaryGrammar::count_empty_trees() {
  IdVector<Item, TreeCount> counted(grammar_.items().size());
  std::vector<Item> changed;
  const auto raise = [&](Item item, TreeCount trees) {
    const unsigned gain = trees - std::exchange(counted[item], trees);
    if (gain == 0) {
      return;
    }
    if (grammar_.position_of(item) > 1) {
      empty_trees_[node(item)] = trees;
    }
    if (!grammar_.is_complete(item)) {
      changed.push_back(item);
      return;
    }
    const Nonterminal lhs = grammar_.owner_of(item);
    TreeCount& total = empty_trees_[node(lhs)];
    if (total == 0) {
      empty_productions_[lhs] = grammar_.production_of(item);
    }
    if (total < kManyTrees) {
      total = capped(total + gain);
      changed.insert(changed.end(), grammar_.uses(lhs).begin(), grammar_.uses(lhs).end());
    }
  };
  for (const Production production : grammar_.productions()) {
    raise(grammar_.first_item(production), 1);
  }
  for (std::size_t done = 0; done < changed.size();) {
    const Item item = changed[done++];
    raise(item.next(), capped(unsigned{counted[item]} * empty_trees_[node(grammar_.symbol_at(item))]));
  }
}

void BinaryGrammar::connect(Production production) {
  const auto lift = [&](Node child, Node parent, TreeCount ways) {
    if (ways > 0) {
      lifts_[child].push_back({parent, ways});
    }
  };
  const Symbols rhs = grammar_.rhs(production);
  for (std::size_t position = 1; position < rhs.size(); ++position) {
    const Node left = node(grammar_.item(production, position));
    const Node right = node(rhs[position]);
    const Node parent = node(grammar_.item(production, position + 1));
    joins_[left].push_back({parent, right});
    lift(left, parent, empty_trees_[right]);
    lift(right, parent, empty_trees_[left]);
  }
  lift(node(grammar_.item(production, rhs.size())), node(grammar_.lhs(production)), 1);
}

CykChart::CykChart(const BinaryGrammar& binary, Tokens tokens)
    : binary_(binary),
      tokens_(tokens),
      words_(static_cast<std::uint32_t>(row_words(tokens.size() + 1))),
      bits_(2 * words_) {}

bool CykChart::fill(Budget& budget) {
  const std::size_t row_count = (tokens_.size() + 1) * binary_.size();
  if (row_count * sizeof(Offset) > kMemoryLimit || !budget.spend(row_count / 64)) {
    return false;
  }
  rows_.resize(row_count);
  constexpr std::size_t kUsualRowsPerToken = 4;
  reserve_large(
      bits_, std::min(kMemoryLimit / sizeof(Word), (tokens_.size() + 1) * kUsualRowsPerToken * 2 * words_));
  for (std::size_t begin = tokens_.size(); begin-- > 0;) {
    if (!fill_from(begin, budget) || bits_.size() * sizeof(Word) > kMemoryLimit) {
      return false;
    }
  }
  return true;
}

TreeCount CykChart::count(Node node, std::size_t begin, std::size_t end) const {
  return begin == end ? binary_.empty_trees(node)
                      : count_at(rows_[begin * binary_.size() + node.index()], end);
}

// Rows that begin later are complete. Shorter spans come first, and each adds to the longer ones.
[[gnu::flatten]] bool CykChart::fill_from(std::size_t begin, Budget& budget) {
  lifting_.clear();
  joining_.clear();
  add_trees(BinaryGrammar::node(tokens_[begin]), begin, begin + 1, 1);
  for (std::size_t end = begin + 1; end <= tokens_.size(); ++end) {
    settle_span(begin, end);
    // Extending adds nodes, so there can be no iterator; those added match only longer spans.
    for (std::size_t index = joining_.size(); index-- > 0;) {
      const auto [node, row] = joining_[index];
      if (const TreeCount trees = count_at(row, end); trees > 0) {
        extend({node, trees}, begin, end);
      }
    }
  }
  work_ += (tokens_.size() - begin) * (1 + (lifting_.size() + joining_.size()) / 4);
  return budget.spend(std::exchange(work_, 0));
}

/// Adds the trees in which one child covers the whole span. A unit cycle ends by reaching "many".
void CykChart::settle_span(std::size_t begin, std::size_t end) {
  for (const auto& [node, row] : lifting_) {
    if (const TreeCount trees = count_at(row, end); trees > 0) {
      rising_.push_back({node, trees});
    }
  }
  while (!rising_.empty()) {
    const Found child = rising_.back();
    rising_.pop_back();
    for (const BinaryGrammar::Lift& lift : binary_.lifts(child.node)) {
      const unsigned gain = add_trees(lift.parent, begin, end, child.trees * lift.ways);
      if (gain > 0 && !binary_.lifts(lift.parent).empty()) {
        rising_.push_back({lift.parent, gain});
      }
    }
  }
}

/// Returns by how much the count rose.
unsigned CykChart::add_trees(Node node, std::size_t begin, std::size_t end, unsigned trees) {
  const Offset row = row_for(node, begin);
  const TreeCount before = count_at(row, end);
  const TreeCount after = capped(before + trees);

  const Word bit = Word{1} << (end % 64);
  bits_[row + end / 64] |= bit;
  bits_[row + words_ + end / 64] |= after == kManyTrees ? bit : 0;
  return unsigned{after} - before;
}

void CykChart::extend(Found left, std::size_t begin, std::size_t middle) {
  const std::optional<Node> token =
      middle < tokens_.size() ? std::optional(BinaryGrammar::node(tokens_[middle])) : std::nullopt;
  for (const BinaryGrammar::Join& join : binary_.joins(left.node)) {
    if (join.right == token) {
      add_trees(join.parent, begin, middle + 1, left.trees);  // A token's row is a single bit.
    } else if (const Offset right = rows_[middle * binary_.size() + join.right.index()]; right != 0) {
      const Offset parent = row_for(join.parent, begin);
      join_rows(&bits_[parent], &bits_[right], middle / 64, words_, left.trees == kManyTrees);
      work_ += 1 + words_ / 32;
    }
  }
  work_ += binary_.joins(left.node).size() / 8;
}

CykChart::Offset CykChart::row_for(Node node, std::size_t begin) {
  Offset& row = rows_[begin * binary_.size() + node.index()];
  if (row == 0) {
    row = add_row(node);
  }
  return row;
}

[[gnu::noinline]] CykChart::Offset CykChart::add_row(Node node) {
  const auto row = static_cast<Offset>(bits_.size());
  bits_.resize(bits_.size() + 2 * words_);
  if (!binary_.lifts(node).empty()) {
    lifting_.push_back({node, row});
  }
  if (!binary_.joins(node).empty()) {
    joining_.push_back({node, row});
  }
  return row;
}

TreeCount CykChart::count_at(Offset row, std::size_t end) const {
  const Word some = bits_[row + end / 64] >> (end % 64);
  const Word many = bits_[row + words_ + end / 64] >> (end % 64);
  return static_cast<TreeCount>((some & 1U) + (many & 1U));
}

}  // namespace gramprobe
