#include "gramprobe/base/utf8.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

namespace gramprobe {
namespace {

std::size_t width_of(char32_t code_point) {
  if (code_point < 0x300 || code_point == kInvalidCodePoint) {
    return 1;
  }
  const auto character = static_cast<UChar32>(code_point);
  const auto category = u_charType(character);
  if (category == U_NON_SPACING_MARK || category == U_ENCLOSING_MARK || category == U_FORMAT_CHAR) {
    return 0;
  }
  const auto width = u_getIntPropertyValue(character, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

}  // namespace

char32_t next_code_point(std::string_view text, std::size_t& offset) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data() + offset);
  const auto available =
      static_cast<std::int32_t>(std::min<std::size_t>(text.size() - offset, U8_MAX_LENGTH));
  std::int32_t length = 0;
  UChar32 character = 0;
  U8_NEXT(bytes, length, available, character);
  if (character < 0) {
    ++offset;
    return kInvalidCodePoint;
  }
  offset += static_cast<std::size_t>(length);
  return static_cast<char32_t>(character);
}

void append_utf8(char32_t code_point, std::string& out) {
  std::array<char, U8_MAX_LENGTH> bytes{};
  std::size_t length = 0;
  U8_APPEND_UNSAFE(bytes, length, code_point);
  out.append(bytes.data(), length);
}

std::u32string to_code_points(std::string_view text) {
  std::u32string code_points;
  for (std::size_t offset = 0; offset < text.size();) {
    code_points += next_code_point(text, offset);
  }
  return code_points;
}

bool is_blank(char32_t character) {
  if (character < 0x80) {
    return character == ' ' || (character >= '\t' && character <= '\r' && character != '\n');
  }
  constexpr std::u32string_view kInvisible = U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2060\uFEFF";
  return u_isUWhiteSpace(static_cast<UChar32>(character)) != 0 ||
         kInvisible.find(character) != std::u32string_view::npos;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    width += width_of(next_code_point(text, offset));
  }
  return width;
}

std::string printable(std::string_view text) {
  std::string out;
  for (std::size_t offset = 0; offset < text.size();) {
    const auto first_byte = static_cast<unsigned char>(text[offset]);
    const char32_t character = next_code_point(text, offset);
    if (character == '\n') {
      out += "\\n";
    } else if (character == '\r') {
      out += "\\r";
    } else if (character == '\t') {
      out += "\\t";
    } else if (character < 0x20 || character == 0x7F || character == kInvalidCodePoint) {
      out += fmt::format("\\x{:02X}", first_byte);
    } else if (character >= 0x80 && character < 0xA0) {
      out += fmt::format("\\u{:04X}", std::uint32_t{character});
    } else {
      append_utf8(character, out);
    }
  }
  return out;
}

}  // namespace gramprobe
