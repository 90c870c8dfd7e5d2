/// What the samplers take and give.
#pragma once

#include <cstddef>

#include "gramprobe/grammar/symbols.hpp"

namespace gramprobe {

/// A tree and its sentence. Samplers fill one in place, so that a loop allocates nothing.
struct Sample {
  Derivation derivation{};
  Sentence tokens{};

  void clear() {
    derivation.clear();
    tokens.clear();
  }
};

/// In tokens; both ends are included.
struct LengthRange {
  std::size_t least = 0;
  std::size_t most = 0;

  [[nodiscard]] bool contains(std::size_t length) const { return least <= length && length <= most; }
  friend bool operator==(const LengthRange&, const LengthRange&) = default;
};

/// How much likelier each production is than its siblings; all above 0. Empty for equal chances.
using Weights = IdVector<Production, double>;

}  // namespace gramprobe
