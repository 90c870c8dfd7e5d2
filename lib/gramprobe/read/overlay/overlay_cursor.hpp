/// The pieces that all statements of an overlay are made of.
#pragma once

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe::overlay {

/// Passes over white space and comments first. A statement goes on while its lines are indented.
[[nodiscard]] bool at_statement_end(Cursor& cursor);

[[nodiscard]] Expression read_name(Cursor& cursor);

/// A name or a literal.
[[nodiscard]] Expression read_symbol(Cursor& cursor);

}  // namespace gramprobe::overlay
