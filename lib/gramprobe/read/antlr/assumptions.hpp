/// The code in an ANTLR grammar that bears on what it accepts, and is not run.
#pragma once

#include "gramprobe/read/antlr/file.hpp"

namespace gramprobe::antlr {

/// Of a file with all its imports and its lexer merged in. `diagnostics` say whether that lexer was found.
[[nodiscard]] Assumptions assumptions_of(const GrammarFile& file, const Diagnostics& diagnostics);

}  // namespace gramprobe::antlr
