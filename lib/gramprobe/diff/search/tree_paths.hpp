/// Small sentences that test one production, each the shortest tree through a *path* of productions.
///
/// A changed alternative may show only in some context, or with some child: a new `E -> E , E` may matter in
/// `f ( a , b )` alone. So the production is placed under each use of its rule, and of theirs, and each
/// production that can stand below one of its symbols is placed there, nearest first.
#pragma once

#include <functional>
#include <optional>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/random.hpp"

namespace gramprobe::diff {

/// Productions that each stand under the one before, at the given items, down to `last`.
struct TreePath {
  Spine above{};
  Production last{};
};

/// The shortest whole tree that holds the path. Nothing if that is too large to check, or for the budget.
[[nodiscard]] std::optional<Derivation> shortest_tree(const Sets& sets, const TreePath& path, Budget& budget);

/// Visits the trees of up to `most` paths around a useful production.
void visit_trees_around(const Sets& sets, Production production, std::size_t most, Budget& budget,
                        const std::function<void(Derivation)>& visit);

/// A random walk upwards from a useful production, and another downwards.
[[nodiscard]] TreePath random_path(const Sets& sets, Production production, Random& random);

}  // namespace gramprobe::diff
