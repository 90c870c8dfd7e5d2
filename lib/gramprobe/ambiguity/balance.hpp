/// Telling two forms apart by counting tokens.
///
/// With `T -> a T b | ε` and `S -> a S | T`, every string of `T` has as many `a` as `b`, and every string of
/// `a S` has more. For each two tokens this holds a lower bound on the one's lead over the other in each
/// symbol, by Bellman and Ford's method. That is too dear for a large grammar, of which it knows nothing.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

class TokenBalance {
 public:
  explicit TokenBalance(const Sets& sets);

  /// True only if no string of the one is a string of the other. All symbols must be useful.
  [[nodiscard]] bool separates(Symbols first, Symbols second) const;

  /// What `separates` costs for each symbol.
  [[nodiscard]] std::size_t measures() const { return leads_.size(); }

 private:
  using Bounds = std::vector<std::int64_t>;  ///< By symbol.

  /// Two tokens' leads over each other. `kEndOfInput` as the second gives a plain count of the first.
  std::vector<std::array<Bounds, 2>> leads_;
};

}  // namespace gramprobe::ambiguity
