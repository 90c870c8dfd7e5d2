/// The last step in reading a scanner: what is still open once all `--lexer` files have had their say.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/scanner/token_names.hpp"

namespace gramprobe {

/// A result that could not be worked out becomes any of the tokens that no rule returns, and no other text
/// gives those. Adds the assumptions, and one finding that sums up all that was not followed.
void settle_scanner(const TokenNames& names, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe
