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

/// The smaller trees that are one step away from a tree, each built when it is asked for.
class TreeShrinks {
 public:
  /// Keeps references to `sets` and to `contexts`, which must be those of the tree's root.
  TreeShrinks(const Sets& sets, const ShortestContexts& contexts, TracedSample tree);

  [[nodiscard]] const TracedSample& tree() const { return tree_; }

  /// Those that change one node, the boldest first.
  [[nodiscard]] std::vector<TracedSample> at(std::size_t node) const;

 private:
  [[nodiscard]] std::vector<std::size_t> descendants_like(std::size_t node) const;
  [[nodiscard]] TracedSample with_alternative(std::size_t node, Production production) const;
  [[nodiscard]] TracedSample replaced(std::size_t node, const TracedSample& subtree) const;
  [[nodiscard]] TracedSample in_shortest_context(std::size_t node) const;
  void append_subtree(std::size_t node, TracedSample& out) const;

  const Sets& sets_;
  const ShortestContexts& contexts_;
  TracedSample tree_;
  std::vector<Extent> extents_;
};

/// A small tree with the same root for which `still_shows` holds. A step of the budget is one call of it.
[[nodiscard]] TracedSample shrink_tree(const Sets& sets, DerivationView derivation, Budget& budget,
                                       const std::function<bool(const TracedSample&)>& still_shows);

/// The same for a list of `size` elements. The predicate gets, and the result is, the positions that are
/// kept.
[[nodiscard]] std::vector<std::size_t> shrink_list(
    std::size_t size, Budget& budget,
    const std::function<bool(const std::vector<std::size_t>&)>& still_shows);

[[nodiscard]] Sentence shrink_tokens(Tokens tokens, Budget& budget,
                                     const std::function<bool(Tokens)>& still_shows);

}  // namespace gramprobe
