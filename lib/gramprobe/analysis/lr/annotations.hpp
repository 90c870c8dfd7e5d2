/// Which lookaheads of a state bear on a later conflict: the annotations of IELR(1), after Denny and Malloy.
///
/// Take a token on which an LALR(1) state has several actions. Each of its reductions is there *always*, or
/// only if one of some kernel items has that token as a lookahead. An *annotation* says so for one state. It
/// is carried back to the states before, until their lookaheads can no longer change which action wins. Two
/// copies of a state may be merged unless an annotation has different winners in them. Time: linear in the
/// annotations, of which there can be exponentially many, hence the budget.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "gramprobe/analysis/lr/lookahead_flow.hpp"

namespace gramprobe {

struct Annotation {
  /// One reduction of the conflict.
  struct Contribution {
    Production production{};
    bool is_always = false;
    std::vector<KernelPlace> places{};  ///< Ascending. Empty if it is always there.
  };

  struct Winner {
    enum class Kind : std::uint8_t { Shift, Reduce, Error };
    Kind kind = Kind::Shift;
    Production production{};
    friend bool operator==(const Winner&, const Winner&) = default;
  };

  Terminal token{};
  bool has_shift = false;
  std::vector<Contribution> contributions{};  ///< By ascending production; none that can never be there.

  /// In a copy of the state where `has_token` tells which kernel items have the token. Nothing if that copy
  /// leads to no action on it.
  [[nodiscard]] std::optional<Winner> winner(const Grammar& grammar,
                                             const std::function<bool(KernelPlace)>& has_token) const;
};

using Annotations = IdVector<LrState, std::vector<Annotation>>;

/// Of no use if the budget ran out.
[[nodiscard]] Annotations annotate(const LrAutomaton& lalr, const LookaheadFlow& flow, Budget& budget);

}  // namespace gramprobe
