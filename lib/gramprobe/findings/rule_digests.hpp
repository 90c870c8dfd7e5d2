/// Telling whether the rules behind a finding were there in another version of the grammar.
///
/// A search finds some of a grammar's ambiguities, and which ones depends on the seed and on all else in the
/// grammar. So "it is not on the old list" does not show that one is new. But two trees show an ambiguity
/// whatever the subtrees that they share are replaced by. If every production in the rest of them is also in
/// the other version, and useful there, then so is the ambiguity. Productions are known by digests of their
/// text, which is all that a baseline has to keep. Time: linear.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/digest.hpp"

namespace gramprobe {

/// Sorted and distinct.
using Digests = std::vector<Digest>;

class RuleDigests {
 public:
  /// Keeps a reference to the grammar.
  RuleDigests(const Sets& sets, bool ignores_precedence);

  [[nodiscard]] Digest of(Production production) const { return productions_[production]; }

  /// Of each useful production, of the precedence declarations, and `whole()`.
  [[nodiscard]] const Digests& all() const { return all_; }

  /// Of all of them together, in order: for a finding that any change may bring or end.
  [[nodiscard]] Digest whole() const { return whole_; }

  /// What it takes for a grammar to have two such trees, and `others` besides.
  [[nodiscard]] Digests behind(const std::array<DerivationView, 2>& trees,
                               std::span<const Production> others) const;

 private:
  const Grammar& grammar_;
  IdVector<Production, Digest> productions_;
  Digest precedence_{};
  Digest whole_{};
  Digests all_;
};

}  // namespace gramprobe
