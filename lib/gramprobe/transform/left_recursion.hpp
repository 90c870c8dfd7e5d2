/// Removing left recursion: direct, indirect, and hidden behind symbols that can be empty.
///
/// Hidden recursion is first brought to the front: `A -> B A x` becomes `A -> B⁺ A x | A x`, where B⁺ is B
/// without ε. Then Paull's algorithm makes each loop direct, but substitutes only along loops, and into the
/// rule that most of them pass through; so the other rules stay as they are. That can still grow
/// exponentially, and rules that would grow past a limit are left alone.
#pragma once

#include <cstddef>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/transform/workbench.hpp"

namespace gramprobe {

/// A set of rules may grow to four times its size, and `allowance` symbols more. Returns an obstacle for each
/// set that was left alone.
[[nodiscard]] Diagnostics remove_left_recursion(Workbench& bench, std::size_t allowance, Budget& budget);

}  // namespace gramprobe
