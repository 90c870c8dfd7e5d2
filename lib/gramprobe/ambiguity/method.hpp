/// What the methods of the ambiguity portfolio have in common.
///
/// A method works in turns and keeps its state between them. During a turn it reads only what was known when
/// the round began, and writes only its own findings, so the outcome is the same on any number of threads.
/// A step of its budget is about twenty nanoseconds.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/symbols.hpp"

namespace gramprobe::ambiguity {

/// Two different trees with the same root, which may be any useful nonterminal, and the same tokens.
using TreePair = std::array<Derivation, 2>;

inline constexpr std::uint64_t kNoLength = std::numeric_limits<std::uint64_t>::max();

/// A conflict of the LALR(1) table, by its place in `LrTable::conflicts`.
using ConflictId = Id<struct LrConflictTag>;

/// What is known when a round begins.
struct Standing {
  std::uint64_t shortest = kNoLength;     ///< The length of the shortest witness so far.
  std::uint64_t cleared = 0;              ///< No sentence with fewer tokens has two trees.
  IdVector<ConflictId, bool> harmless{};  ///< No two trees part there.

  [[nodiscard]] bool is_harmless(ConflictId conflict) const {
    return conflict.index() < harmless.size() && harmless[conflict];
  }
  [[nodiscard]] bool has_witness() const { return shortest != kNoLength; }
  [[nodiscard]] bool has_shortest() const { return has_witness() && cleared >= shortest; }
};

struct Findings {
  std::vector<TreePair> pairs{};
  bool has_unbuilt_pair = false;  ///< There are two trees, but they are too large to build.
  std::uint64_t cleared = 0;      ///< No sentence with fewer tokens has two trees, besides those reported.
  std::vector<ConflictId> harmless{};
  std::string proof{};
};

class Method {
 public:
  virtual ~Method() = default;

  /// False once further turns would add nothing.
  virtual bool take_turn(const Standing& standing, Budget& budget, Findings& findings) = 0;

  /// True for a method that would never end by itself, and so is no reason to go on once there is a witness.
  [[nodiscard]] virtual bool is_opportunist() const { return false; }
};

using MethodPtr = std::unique_ptr<Method>;

}  // namespace gramprobe::ambiguity
