/// The binarised grammar and the bit matrix of one CYK parse. `cyk.hpp` explains both.
#pragma once

#include <cstdint>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

/// A number of trees, where 2 stands for two or more.
using TreeCount = std::uint8_t;
inline constexpr TreeCount kManyTrees = 2;

class BinaryGrammar {
 public:
  /// A symbol, or the part of a production to the left of an item's position.
  using Node = Id<struct BinaryNodeTag>;

  /// `parent` matches whatever the child does, in `ways` ways, because the child's sibling matches ε.
  struct Lift {
    Node parent;
    TreeCount ways;
  };

  /// `parent` matches the node that has this join, and then `right`.
  struct Join {
    Node parent;
    Node right;
  };

  explicit BinaryGrammar(const Grammar& grammar);

  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] std::size_t size() const { return empty_trees_.size(); }
  [[nodiscard]] static Node node(Symbol symbol) { return Node(symbol.index()); }

  /// A part of one symbol is that symbol itself, which halves the nodes of most grammars.
  [[nodiscard]] Node node(Item item) const { return item_nodes_[item]; }

  [[nodiscard]] const std::vector<Lift>& lifts(Node child) const { return lifts_[child]; }
  [[nodiscard]] const std::vector<Join>& joins(Node left) const { return joins_[left]; }
  [[nodiscard]] TreeCount empty_trees(Node node) const { return empty_trees_[node]; }

  /// A production that gives a nullable nonterminal a finite tree for ε.
  [[nodiscard]] Production empty_production(Nonterminal symbol) const { return empty_productions_[symbol]; }

 private:
  void count_empty_trees();
  void connect(Production production);

  const Grammar& grammar_;
  IdVector<Item, Node> item_nodes_;
  IdVector<Node, TreeCount> empty_trees_;
  IdVector<Nonterminal, Production> empty_productions_;
  IdVector<Node, std::vector<Lift>> lifts_;
  IdVector<Node, std::vector<Join>> joins_;
};

class CykChart {
 public:
  using Node = BinaryGrammar::Node;

  static constexpr std::size_t kMemoryLimit = std::size_t{512} << 20U;

  CykChart(const BinaryGrammar& binary, Tokens tokens);

  /// False if the budget or the memory ran out.
  bool fill(Budget& budget);

  /// The trees of `node` over the tokens [begin, end).
  [[nodiscard]] TreeCount count(Node node, std::size_t begin, std::size_t end) const;

 private:
  using Word = std::uint64_t;
  using Offset = std::uint32_t;

  /// A node with its row at the start position being filled.
  struct Active {
    Node node;
    Offset row;
  };

  struct Found {
    Node node;
    unsigned trees;
  };

  bool fill_from(std::size_t begin, Budget& budget);
  void settle_span(std::size_t begin, std::size_t end);
  unsigned add_trees(Node node, std::size_t begin, std::size_t end, unsigned trees);
  void extend(Found left, std::size_t begin, std::size_t middle);
  Offset row_for(Node node, std::size_t begin);
  Offset add_row(Node node);
  [[nodiscard]] TreeCount count_at(Offset row, std::size_t end) const;

  const BinaryGrammar& binary_;
  Tokens tokens_;
  std::uint32_t words_;  ///< Not a `Word`, so that the compiler knows that writing bits leaves it alone.

  /// A row is `words_` words that say "at least one tree", then as many that say "many".
  std::vector<Word> bits_;
  std::vector<Offset> rows_;  ///< By start position and node. Offset 0 is a shared row of zeros.

  /// The nodes with a row there that have lifts, and those that have joins.
  std::vector<Active> lifting_;
  std::vector<Active> joining_;
  std::vector<Found> rising_;
  std::uint64_t work_ = 0;
};

}  // namespace gramprobe
