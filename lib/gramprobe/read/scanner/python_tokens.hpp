/// The tokens that pgen takes from Python's own tokenizer.
#pragma once

#include "gramprobe/read/scanner/token_names.hpp"

namespace gramprobe {

/// For a grammar with `INDENT` and `DEDENT`: defines those of Python's tokens that it uses and nothing
/// defines.
void add_python_tokens(const TokenNames& names, LexicalSyntax& lexical);

}  // namespace gramprobe
