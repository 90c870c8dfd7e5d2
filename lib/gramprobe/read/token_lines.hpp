/// Token definitions for notations that have none of their own:
///
///     %token NUMBER /[0-9]+/
///     %token PLUS "+"
///     %skip /[ \t\n]+/
#pragma once

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/cursor.hpp"

namespace gramprobe {

/// Reads a `%token` or `%skip` line, if one starts here.
bool read_token_line(Cursor& cursor, Syntax& syntax);

/// Reads a `--lexer` file of such lines. Its definitions replace the grammar's own of the same name.
void read_token_file(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe
