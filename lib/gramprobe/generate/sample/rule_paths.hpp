/// Paths of K rules through a grammar, and which of them some trees have taken.
///
/// A path is K − 1 places where one rule names the next, and then a production of the last. So a path of one
/// rule is a production, and covering paths of two tries every production under every mention of its rule.
/// The alternatives inside a `?`, `*` or group count as productions of their rule. A path that begins at
/// the root of a tree may be shorter, so a larger K covers all that a smaller one does.
#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_set>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe {

struct RulePath {
  Spine mentions{};
  Production last{};
};

class RulePaths {
 public:
  static constexpr std::size_t kMostRules = 8;
  static constexpr std::size_t kPathLimit = 2'000'000;

  /// Lists the paths that some sentence takes. Keeps a reference to `sets`. Throws `LimitError` past
  /// `kPathLimit`.
  RulePaths(const Sets& sets, std::size_t rules);

  [[nodiscard]] const std::vector<RulePath>& all() const { return paths_; }
  [[nodiscard]] bool is_covered(const RulePath& path) const;

  /// How many paths the tree takes that are not covered yet.
  [[nodiscard]] std::size_t gain(DerivationView derivation) const { return uncovered_in(derivation).size(); }
  void cover(DerivationView derivation);

  /// Every item on the way down the path, those that lead into groups and loops too.
  [[nodiscard]] Spine spine(const RulePath& path) const;

 private:
  /// A rule with its groups and loops.
  struct Body {
    std::vector<Production> productions{};
    std::vector<Item> mentions{};
    std::unordered_map<Nonterminal, Item> entrances{};  ///< The item that leads to each helper.
  };

  [[nodiscard]] Body body_of(Nonterminal rule) const;
  [[nodiscard]] const Body& body_under(Item mention) const;
  void list_from(const Body& body, bool is_from_start, Spine& mentions, Budget& budget);
  [[nodiscard]] std::unordered_set<std::uint64_t> uncovered_in(DerivationView derivation) const;

  const Sets& sets_;
  const Grammar& grammar_;
  std::size_t rules_;
  IdVector<Nonterminal, Body> bodies_;
  std::vector<RulePath> paths_;
  std::unordered_set<std::uint64_t> covered_;  ///< Hashes of paths.
};

}  // namespace gramprobe
