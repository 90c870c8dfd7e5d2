/// Naming the production that a parser most likely gets wrong.
///
/// For a valid input it is the one, of those in the shrunk tree, that has most often been in a failing input
/// and least often in a passing one. For an invalid input, one token is mended, and the production round that
/// token is the one that the parser follows too loosely.
#pragma once

#include <cstdint>
#include <optional>

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

/// A sentence one token away from `tokens`, with the edit that leads back to them; the text is left empty.
[[nodiscard]] std::optional<TestInput> nearest_sentence(const Oracle& oracle, Tokens tokens);

/// The lowest production that has the edit inside it.
[[nodiscard]] Production production_around(const Grammar& grammar, DerivationView derivation,
                                           const Edit& edit);

/// How each production has fared in valid inputs.
class TrackRecord {
 public:
  /// Keeps a reference to `sets`.
  explicit TrackRecord(const Sets& sets) : sets_(sets), tallies_(sets.grammar().productions().size()) {}

  void add(DerivationView derivation, bool has_failed);

  /// Of the productions in a shrunk tree.
  [[nodiscard]] Production suspect(DerivationView derivation) const;

 private:
  struct Tally {
    std::uint64_t passes = 0;
    std::uint64_t failures = 0;
    std::uint64_t last_input = 0;
  };

  const Sets& sets_;
  IdVector<Production, Tally> tallies_;
  std::uint64_t inputs_ = 0;
};

}  // namespace gramprobe
