/// The sets of a grammar as it is written, which is how textbooks print them.
///
/// To the other analyses the `$` of `S -> A C $` matches nothing, and a rule with `EOF` in its middle is
/// split into copies. Here the marker is a token like any other: S is not nullable, `$` is in FIRST(S) if A
/// and C are, and each rule appears once. Time: that of lowering, and of `Sets`.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/analysis/ll/lookahead_sets.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

class WrittenSets {
 public:
  /// Keeps a reference into `language`.
  explicit WrittenSets(const Language& language);

  [[nodiscard]] const Sets& sets() const { return sets_; }

  /// The tokens of one of those sets, with the marker and the end of input as one.
  [[nodiscard]] std::vector<Terminal> tokens(const TerminalSet& set) const;

  /// first_k and follow_k, in which a string ends where the marker stands.
  [[nodiscard]] LookaheadSets longer(std::size_t k) const;

 private:
  [[nodiscard]] bool is_end(Terminal token) const;

  std::optional<Grammar> marked_;  ///< Only if there is a marker.
  Sets sets_;
};

}  // namespace gramprobe
