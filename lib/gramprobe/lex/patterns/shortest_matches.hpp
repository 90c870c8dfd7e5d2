/// A short, plain match of each pattern, found without the subset construction.
///
/// This is Knuth's generalisation of Dijkstra's algorithm: a call is settled when both the callee and what
/// follows it are. Time: O(n log n) in the nodes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "gramprobe/lex/patterns/nfa.hpp"

namespace gramprobe {

class ShortestMatches {
 public:
  /// Keeps a reference to `nfa`.
  explicit ShortestMatches(const Nfa& nfa);

  /// Nothing if the pattern matches nothing, or nothing shorter than about 100,000 characters.
  [[nodiscard]] std::optional<std::u32string> of(PatternId pattern) const;

 private:
  [[nodiscard]] std::uint64_t cost_through(const NfaNode& node) const;

  const Nfa& nfa_;
  IdVector<NfaNodeId, std::uint64_t> costs_;  ///< Of the cheapest way to a Return.
};

}  // namespace gramprobe
