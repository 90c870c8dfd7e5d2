/// first_k, follow_k and the strong LL(k) table, written out in full.
///
/// For `S -> a S b | ε`, first_3(S) is {ε, ab, aab, aaa}: a string is shorter than k only where the sentence,
/// or the input, ends. These grow as the k-th power of the number of tokens, so they are only for showing;
/// nothing else depends on them. Time: about the size of the answer.
#pragma once

#include <cstddef>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

/// The functions below throw `InputError` if they would list more strings than this.
inline constexpr std::size_t kLookaheadStringLimit = 2'000'000;

struct LookaheadSets {
  std::size_t k = 1;

  /// Each set is in ascending order.
  IdVector<Nonterminal, std::vector<Sentence>> first{};
  IdVector<Nonterminal, std::vector<Sentence>> follow{};
};

[[nodiscard]] LookaheadSets lookahead_sets(const Sets& sets, std::size_t k);

struct LookaheadCell {
  Sentence lookahead{};
  std::vector<Production> productions{};
};

struct StrongTable {
  std::size_t k = 1;
  IdVector<Nonterminal, std::vector<LookaheadCell>> rows{};  ///< Each by lookahead.
};

[[nodiscard]] StrongTable strong_table(const Sets& sets, std::size_t k);

}  // namespace gramprobe
