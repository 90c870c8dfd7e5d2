/// Classes of ASCII characters, for bytes and for code points. Unlike those of <cctype>, they take any value
/// and do not depend on the locale of the program that uses the library.
#pragma once

#include <concepts>
#include <string>
#include <string_view>

namespace gramprobe {

[[nodiscard]] constexpr bool is_capital(std::integral auto character) {
  return character >= 'A' && character <= 'Z';
}

[[nodiscard]] constexpr bool is_small_letter(std::integral auto character) {
  return character >= 'a' && character <= 'z';
}

[[nodiscard]] constexpr bool is_digit(std::integral auto character) {
  return character >= '0' && character <= '9';
}

[[nodiscard]] constexpr bool is_ascii_letter(std::integral auto character) {
  return is_capital(character) || is_small_letter(character);
}

[[nodiscard]] constexpr bool is_alphanumeric(std::integral auto character) {
  return is_ascii_letter(character) || is_digit(character);
}

[[nodiscard]] constexpr bool is_hex_digit(std::integral auto character) {
  return is_digit(character) || (character >= 'A' && character <= 'F') ||
         (character >= 'a' && character <= 'f');
}

/// Changes ASCII letters only.
[[nodiscard]] inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) {
    byte = is_capital(byte) ? static_cast<char>(byte - 'A' + 'a') : byte;
  }
  return lower;
}

}  // namespace gramprobe
