/// Random sentential forms, parsed for a second tree.
///
/// A form grows from one production: a few steps up, into rules that use it, and a few steps down. The
/// symbols that are left get their shortest yields. Only one tree has to be guessed, since the parser finds
/// the other, and only where it matters, so this finds witnesses far longer than an exhaustive search
/// reaches.
#pragma once

#include <vector>

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/random.hpp"

namespace gramprobe::ambiguity {

class RandomForms {
 public:
  explicit RandomForms(const Sets& sets);

  /// Those that are useful and whose shortest trees are small enough to try.
  [[nodiscard]] const std::vector<Production>& productions() const { return productions_; }
  [[nodiscard]] bool can_use(Production production) const;

  /// A tree that holds `seed`, which must be usable, and about `size` more random productions.
  [[nodiscard]] Derivation grow(Production seed, std::size_t size, Random& random);

 private:
  using NodeId = Id<struct FormNodeTag>;

  static constexpr NodeId kRoot{0};

  struct Node {
    Symbol symbol;
    std::optional<Production> production{};
    NodeId first_child{};

    [[nodiscard]] NodeId child(std::size_t position) const { return NodeId(first_child.index() + position); }
  };

  void expand(NodeId node, Production production);
  void climb(Item use);
  [[nodiscard]] Derivation write() const;

  const Sets& sets_;
  const Grammar& grammar_;
  std::vector<Production> productions_;
  IdVector<NodeId, Node> nodes_;
  std::vector<NodeId> leaves_;
};

/// Half of the forms grow from `suspects`, if there are any. The list may change between turns.
[[nodiscard]] MethodPtr search_random_forms(const Sets& sets, const std::vector<Production>& suspects,
                                            Random random);

}  // namespace gramprobe::ambiguity
