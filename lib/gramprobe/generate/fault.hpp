/// Saying why a text has no tree.
#pragma once

#include "gramprobe/parse/engines/result.hpp"
#include "gramprobe/parse/input.hpp"

namespace gramprobe {

/// The first thing that is wrong with `input`, whose tokens were parsed with that `result`. If they were
/// accepted, the scanner must have stopped early.
[[nodiscard]] Diagnostic fault_in(const Grammar& grammar, const Input& input, const ParseResult& result);

}  // namespace gramprobe
