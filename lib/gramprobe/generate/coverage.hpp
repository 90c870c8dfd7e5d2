/// Which productions a user's own test inputs leave out.
#pragma once

#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

/// Only productions that some sentence uses are counted, so 100% can always be reached.
class Coverage {
 public:
  /// Keeps a reference to `sets`.
  explicit Coverage(const Sets& sets) : sets_(sets), is_used_(sets.grammar().productions().size(), false) {}

  void add(DerivationView derivation);

  [[nodiscard]] std::size_t total() const;
  [[nodiscard]] std::vector<Production> missing() const;

  /// A note for each rule with a missing production, and a shortest sentence that would use one.
  [[nodiscard]] Diagnostics gaps() const;

 private:
  [[nodiscard]] Diagnostic gap(std::span<const Production> missing) const;

  const Sets& sets_;
  IdVector<Production, bool> is_used_;
};

}  // namespace gramprobe
