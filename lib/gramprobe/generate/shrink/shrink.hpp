/// Making an input smaller while it still shows something.
///
/// On a tree, every candidate is a sentence, so a valid input stays valid. A subtree moves into its shortest
/// context; or it gives way to its nonterminal's shortest tree, to a descendant of its own kind, or to a
/// smaller alternative that keeps the children that fit. A plain list only loses elements.
///
/// Why it ends: each step leaves fewer tokens, or as many under fewer nodes, or puts in a shortest tree,
/// which never changes again. No sentence is tried twice.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/generate/sample/sample.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {

/// A sample that knows where its tokens came from, so that they can keep their text.
struct TracedSample : Sample {
  static constexpr std::uint32_t kNew = std::numeric_limits<std::uint32_t>::max();

  /// For each token, its position in the sentence that shrinking began with, or `kNew`.
  std::vector<std::uint32_t> origins{};
};

[[nodiscard]] TracedSample traced(const Grammar& grammar, DerivationView derivation);

/// A shortest sentence of a start rule that has `token` in it; nothing if there is none that can be built.
[[nodiscard]] std::optional<Sample> shortest_sentence_with(const Sets& sets, Terminal token);

/// A small tree with the same root for which `still_shows` holds. A step of the budget is one call of it.
[[nodiscard]] TracedSample shrink_tree(const Sets& sets, DerivationView derivation, Budget& budget,
                                       const std::function<bool(const TracedSample&)>& still_shows);

/// One step, for a predicate that is cheap but seldom holds: at each node it tries the shortest tree and
/// every descendant, if they have fewer tokens, until `accept` is true or the budget ends. A step is about a
/// node. `accept` may change what `derivation` points to.
bool try_smaller_trees(const Sets& sets, DerivationView derivation, Budget& budget,
                       const std::function<bool(const Sample&)>& accept);

/// Delta debugging on the positions below `size`. The predicate gets, and the result is, those that are kept.
[[nodiscard]] std::vector<std::size_t> shrink_positions(
    std::size_t size, Budget& budget,
    const std::function<bool(const std::vector<std::size_t>&)>& still_shows);

/// The same on the elements of a vector or a string.
template <class List, class Predicate>
List shrink_list(const List& all, Budget& budget, Predicate still_shows) {
  const auto select = [&](const std::vector<std::size_t>& kept) {
    List selected;
    for (const std::size_t position : kept) {
      selected.push_back(all[position]);
    }
    return selected;
  };
  return select(
      shrink_positions(all.size(), budget, [&](const auto& kept) { return still_shows(select(kept)); }));
}

}  // namespace gramprobe
