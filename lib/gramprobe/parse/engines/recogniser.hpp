/// The predictive parser's fast path, for long inputs of which only the verdict is wanted.
///
/// All that the table does between one token and the next depends only on the top of the stack and that
/// token. So it is worked out once, as one move: "replace the top by these symbols". Most tokens then cost
/// one lookup.
#pragma once

#include "gramprobe/analysis/ll/table.hpp"

namespace gramprobe {

/// True if a table without conflicts accepts the tokens. False says nothing: the input may be invalid, or the
/// table too large or too slow to make progress, and the ordinary parser must find out which.
[[nodiscard]] bool accepts_quickly(const Grammar& grammar, const LlTable& table, Nonterminal start,
                                   Tokens tokens);

}  // namespace gramprobe
