/// Token rules that cannot do what their author meant. Time: linear in the scanner's automaton.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe {

/// `shadowed-token` and `empty-token`. A rule that may yet win in a state that was not built is not reported.
[[nodiscard]] Diagnostics lint_tokens(const TokenMachine& machine, const Grammar& grammar);

}  // namespace gramprobe
