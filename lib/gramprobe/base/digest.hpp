/// A short stand-in for a text, to tell later whether it has changed.
///
/// It is 64-bit FNV-1a. Baselines store digests, so the function must stay as it is.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace gramprobe {

enum class Digest : std::uint64_t {};

[[nodiscard]] constexpr Digest digest_of(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) {
    hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  }
  return Digest{hash};
}

/// The same without white space, so that layout does not count.
[[nodiscard]] inline Digest digest_of_words(std::string_view text) {
  std::string words(text);
  std::erase_if(words, [](char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); });
  return digest_of(words);
}

}  // namespace gramprobe
