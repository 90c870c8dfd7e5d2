/// The small pieces of an ANTLR grammar: names, literals, character sets and options.
///
/// Each step starts at its piece and, like `Cursor`, skips no white space before or after it unless it says
/// so.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe::antlr {

/// The name of an option, and its value as written.
using Options = std::map<std::string, Span, std::less<>>;

/// Skips white space and comments, then moves over `text` if it comes next.
bool accept_next(Cursor& cursor, std::string_view text);
void expect_next(Cursor& cursor, std::string_view text);

/// Skips white space and comments, then takes a name. Fails, expecting `what`, if there is none.
Span take_name(Cursor& cursor, std::string_view what);

/// Skips white space and comments, then takes a name or a number.
Span take_name_or_number(Cursor& cursor);

[[nodiscard]] bool is_token_name(std::string_view name);

/// At `'`. Two surrogates become one character; a lone one stays.
std::u32string take_literal(Cursor& cursor);

/// With `ignores_case`, ANTLR adds the other case of a range only if its two ends are letters of one case.
[[nodiscard]] CharSet range_of(char32_t first, char32_t last, bool ignores_case);

/// At the `[` of a lexer rule's set.
CharSet take_set(Cursor& cursor, bool ignores_case);

/// Skips white space, comments and `[arguments]`, if those come next.
void skip_arguments(Cursor& cursor);

/// Skips white space, comments and `{code}`, which must come next.
void skip_action(Cursor& cursor);

/// Skips white space and comments, then takes `<name=value, ...>` if that comes next.
Options take_element_options(Cursor& cursor);

/// Moves over `keyword {`, with the white space and comments before and between, if that comes next.
bool accept_block(Cursor& cursor, std::string_view keyword);

/// Takes any number of `options {...}` and `@name {...}`, which may stand before a grammar's rules, a rule's
/// colon and a group's colon.
Options take_prequel(Cursor& cursor);

}  // namespace gramprobe::antlr
