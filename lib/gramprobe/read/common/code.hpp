/// Code in a parser generator's host language: C, C++, Java, D or Go.
///
/// Readers need little from it: where an action ends, and which words stand in it. For both they must not be
/// fooled by a brace in a string or a comment, so the code is cut into tokens. Time: linear.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {

/// The word, number, string or other single character that comes next. The caller skips comments.
/// A quote that is not closed on its line is a token by itself.
std::string_view take_code_token(Cursor& cursor);

/// At `{`: moves past the matching `}`. Fails if there is none.
void skip_braced_code(Cursor& cursor);

/// At `%{`: moves past `%}`. Fails if there is none.
void skip_prologue(Cursor& cursor);

/// After `#if 0`: moves past its `#else` or `#endif`.
void skip_dead_code(Cursor& cursor);

/// The tokens of a piece of code, without its comments.
[[nodiscard]] std::vector<std::string_view> code_tokens(const Span& code);

/// After a backslash: the character that a C escape stands for. An unknown escape is the character itself.
char32_t take_c_escape(Cursor& cursor);

/// Coco/R writes `\x0041` where C writes `\x41`.
enum class HexEscape : std::uint8_t { TwoDigits, FourDigits };

/// At a quote: the text up to the closing quote, with C escapes decoded. Fails if the line has none.
std::string take_c_string(Cursor& cursor, HexEscape hex = HexEscape::TwoDigits);

}  // namespace gramprobe
