/// A regular language as a value: a deterministic automaton whose edges carry character sets.
///
///     Automaton(identifier).without(Automaton(keyword)).matches("iff")
///
/// Every state is reachable, and every state but the start can reach acceptance. A pattern of n parts can
/// need 2^n states, and a difference the product of two sizes; past `kMaxStates` both throw `LimitError`.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/lex/patterns/nfa.hpp"

namespace gramprobe {

class Automaton {
 public:
  using State = Id<struct AutomatonStateTag>;

  /// The edges of a state have disjoint sets, none empty, and distinct targets.
  struct Edge {
    CharSet characters{};
    State target{};
  };

  static constexpr State kStart{0};
  static constexpr std::size_t kMaxStates = 50'000;

  /// Throws `LimitError` also for an unknown name, and for recursion that nests.
  explicit Automaton(const Expression& pattern, const PatternLookup& lookup = {});

  [[nodiscard]] Automaton without(const Automaton& removed) const;

  [[nodiscard]] IdRange<State> states() const { return nodes_.ids(); }
  [[nodiscard]] bool accepts(State state) const { return nodes_[state].accepts; }
  [[nodiscard]] std::span<const Edge> edges(State state) const { return nodes_[state].edges; }

  [[nodiscard]] bool matches(std::string_view text) const;

  /// The lengths in bytes of the prefixes of `text` that match, shortest first.
  [[nodiscard]] std::vector<std::size_t> matching_prefixes(std::string_view text) const;

 private:
  struct Node {
    std::vector<Edge> edges{};
    bool accepts = false;
  };

  explicit Automaton(Span span) : span_(std::move(span)) {}
  void check_size(std::size_t states) const;
  void trim();

  Span span_;
  IdVector<State, Node> nodes_;
};

}  // namespace gramprobe
