/// Sampling in which every derivation of a length is equally likely.
///
/// This is the recursive method: count the trees of each nonterminal and each rest of a production at each
/// length, then make every choice in proportion to the trees behind it. A sentence with two trees comes twice
/// as often. Counts are floating point with a wide exponent, so chances are exact to about 15 digits.
/// Time: O(|G| n²) once, then O(n log n) a sample. Space: O(|G| n).
#pragma once

#include <cstdint>
#include <vector>

#include "gramprobe/base/random.hpp"
#include "gramprobe/generate/sample/length_sets.hpp"
#include "gramprobe/generate/sample/sample.hpp"

namespace gramprobe {

/// A number of trees: `digits` times 2 to the power of 256 `scale`.
class TreeMass {
 public:
  TreeMass() = default;
  explicit TreeMass(double value) : TreeMass(value, 0) {}

  friend TreeMass operator*(TreeMass left, TreeMass right) {
    return {left.digits_ * right.digits_, left.scale_ + right.scale_};
  }
  TreeMass& operator+=(TreeMass other);

  /// The share that this is of `whole`, which is at least as large.
  [[nodiscard]] double share_of(TreeMass whole) const;

 private:
  TreeMass(double digits, std::int64_t scale);

  double digits_ = 0;  ///< Zero, or in [1, 2^256).
  std::int64_t scale_ = 0;
};

/// Safe to use from several threads at once.
class UniformSampler {
 public:
  /// Keeps a reference to `lengths`. With weights, a tree is as likely as the product of its productions'.
  /// Throws `InputError` if counting would take too long, or if a cycle gives a sentence endless trees.
  UniformSampler(const LengthSets& lengths, Nonterminal start, Weights weights = {});

  /// Replaces `out`. False if there is no sentence of that length, or its tree is too large to build.
  [[nodiscard]] bool sample(std::size_t length, Random& random, Sample& out) const;

 private:
  using Set = LengthSets::Set;

  /// Either a nonterminal, or an item before one that has another further on.
  struct Node {
    std::optional<Nonterminal> symbol{};
    Item item{};
  };

  [[nodiscard]] std::vector<Node> counting_order() const;
  void count(const Node& node);
  [[nodiscard]] TreeMass trees(Set set, std::size_t slack) const;
  [[nodiscard]] TreeMass trees(Production production, std::size_t slack) const;
  [[nodiscard]] TreeMass trees(Item item, std::size_t slack, std::size_t share) const;
  [[nodiscard]] Production choose(Nonterminal symbol, std::size_t slack, Random& random) const;
  [[nodiscard]] std::size_t share_for(Item item, std::size_t slack, Random& random) const;

  const LengthSets& lengths_;
  const Grammar& grammar_;
  Nonterminal start_;
  Weights weights_;
  IdVector<Set, std::vector<TreeMass>> trees_;  ///< By slack, up to the set's bound.
};

}  // namespace gramprobe
