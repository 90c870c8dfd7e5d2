/// Splitting LALR(1) states into copies that differ in their lookaheads.
///
/// In `s : a x p | a y q | b y p | b x q` with `x : k` and `y : k`, one LALR(1) state stands for both `a k`
/// and `b k`, and has a conflict that neither has alone. Canonical LR(1) makes a copy for each distinct
/// lookahead of the kernel. IELR(1) makes one only where the parser would otherwise act differently
/// (annotations.hpp). Time: linear in the transitions of all copies; for IELR, times the copies of a state.
#pragma once

#include <cstdint>
#include <vector>

#include "gramprobe/analysis/lr/automaton.hpp"

namespace gramprobe {

struct SplitState {
  LrState core{};                  ///< The LALR(1) state that it is a copy of.
  std::vector<LrState> targets{};  ///< A copy for each transition of the core.

  /// What a copy costs. It weighs memory as much as time.
  [[nodiscard]] std::uint64_t steps(const LrAutomaton& lalr) const {
    return 200 + 8 * (lalr.kernel(core).size() + lalr.transitions(core).size());
  }
};

/// The initial states keep their numbers.
using SplitStates = IdVector<LrState, SplitState>;

/// The results are of no use if the budget ran out. Both may throw `LimitError`.
[[nodiscard]] SplitStates canonical_states(const LrAutomaton& lalr, const ShortestYields& yields,
                                           Budget& budget);
[[nodiscard]] SplitStates ielr_states(const LrAutomaton& lalr, const ShortestYields& yields, Budget& budget);

}  // namespace gramprobe
