/// Nullable and FIRST as textbooks print them when the grammar has an explicit end marker.
///
/// To the analyses the `$` of `S -> A C $` matches nothing. To a textbook it is a token, so S is not
/// nullable, and `$` is in FIRST(S) if A and C are. Time: that of `Sets` again, and only if there is such a
/// marker.
#pragma once

#include <memory>
#include <vector>

#include "gramprobe/analysis/sets.hpp"

namespace gramprobe {

class TextbookSets {
 public:
  /// Keeps a reference to `sets`.
  explicit TextbookSets(const Sets& sets);

  [[nodiscard]] bool is_nullable(Nonterminal symbol) const { return sets().is_nullable(symbol); }

  /// Ascending.
  [[nodiscard]] std::vector<Terminal> first(Nonterminal symbol) const;

 private:
  [[nodiscard]] const Sets& sets() const { return marked_sets_ ? *marked_sets_ : plain_; }

  const Sets& plain_;
  Terminal marker_;  ///< The token that stands for `$` in the marked grammar.
  std::unique_ptr<const Grammar> marked_;
  std::unique_ptr<const Sets> marked_sets_;
};

}  // namespace gramprobe
