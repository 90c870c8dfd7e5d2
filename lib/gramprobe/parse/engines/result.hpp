/// What every engine answers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/symbols.hpp"

namespace gramprobe {

/// Running out of steps or memory is never mistaken for a rejection.
enum class Verdict : std::uint8_t { Accepted, Rejected, GaveUp };

[[nodiscard]] constexpr std::string_view name_of(Verdict verdict) {
  if (verdict == Verdict::GaveUp) {
    return "gave-up";
  }
  return verdict == Verdict::Accepted ? "accepted" : "rejected";
}

/// How much of an answer to work out.
enum class Want : std::uint8_t {
  Verdict,
  Error,  ///< Also what was expected where the input goes wrong. A valid one may get no tree.
  Tree,
  TwoTrees,  ///< Also whether there is more than one.
};

struct ParseResult {
  Verdict verdict = Verdict::Rejected;
  Derivation derivation{};

  /// With `Want::TwoTrees`, from CYK and Earley. Earley also gives the other tree.
  bool is_ambiguous = false;
  Derivation second_derivation{};

  /// From the predictive and Earley engines: the first token that cannot be read, and, unless only the
  /// verdict was wanted, the tokens that could stand there.
  std::size_t position = 0;
  std::vector<Terminal> expected{};

  /// Why the engine gave up, as a clause: "its step budget ran out".
  std::string reason{};
};

/// The most productions in a parse tree. A few rules can give even ε a tree that no memory holds.
inline constexpr std::size_t kTreeLimit = 100'000'000;
inline constexpr std::string_view kTreeTooLarge = "the tree passes the limit of 100,000,000 nodes";

inline ParseResult gave_up(std::string reason = "its budget ran out") {
  return {.verdict = Verdict::GaveUp, .reason = std::move(reason)};
}

/// One move of a top-down automaton.
struct TraceStep {
  enum class Action : std::uint8_t { Expand, Guess, Match, Accept, Fail, Backtrack };

  Action action = Action::Fail;
  Symbols stack{};  ///< Before the move; the top is last. A deep one may be cut short.
  std::size_t position = 0;
  Production production{};  ///< Of Expand, and of Guess, which expands at a conflict.
};

using Tracer = std::function<void(const TraceStep&)>;

}  // namespace gramprobe
