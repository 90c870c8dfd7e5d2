/// UTF-8, the encoding of all text inside the library.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace gramprobe {

inline constexpr char32_t kLastCodePoint = 0x10FFFF;

/// What `next_code_point` gives for a byte that starts no valid sequence. It is in no `CharSet`.
inline constexpr char32_t kInvalidCodePoint = kLastCodePoint + 1;

/// Decodes the character at `offset`, which must be inside `text`, and moves past it.
char32_t next_code_point(std::string_view text, std::size_t& offset);

void append_utf8(char32_t code_point, std::string& out);

[[nodiscard]] std::u32string to_code_points(std::string_view text);

/// White space other than a line break, non-breaking and zero-width spaces included.
[[nodiscard]] bool is_blank(char32_t character);

/// The terminal columns that `text` fills: two for a wide character, none for a combining mark.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// `text` with control characters and invalid bytes escaped (`\n`, `\x1B`), so that it is safe on a terminal.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace gramprobe
