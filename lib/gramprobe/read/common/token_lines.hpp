/// Token definitions for notations that have none of their own:
///
///     %token NUMBER /[0-9]+/
///     %token PLUS "+"
///     %skip /[ \t\n]+/
#pragma once

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/guesses.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {

/// Reads a `%token` or `%skip` line, if one starts here.
bool read_token_line(Cursor& cursor, Syntax& syntax);

/// After an arrow: whether the whole rule is a pattern with a class or an escape, as in `NUMBER = /[0-9]+/`.
[[nodiscard]] bool at_pattern_body(Cursor cursor);

/// Reads such a rule as a token, with its terminator, if one is here.
bool read_pattern_body(Cursor& cursor, const RuleHead& head, Syntax& syntax, Guesses& guesses);

/// Passes over blanks and comments, and says whether the line ends then.
bool at_end_of_definition(Cursor& cursor);

/// Reads `/pattern/` and its flags.
Expression take_pattern(Cursor& cursor);

}  // namespace gramprobe
