/// From a pattern over bytes to one over the characters that those bytes encode in UTF-8.
#pragma once

#include <cstddef>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// How a byte is kept in a `CharSet` until then. Those beyond ASCII become surrogates, which no text holds.
[[nodiscard]] constexpr char32_t as_byte(char32_t value) {
  return value < 0x80 ? value : 0xDC00 + value;
}

/// Also joins runs of single characters into literals. Adds the steps that it took to `work`.
void decode_bytes(Expression& pattern, std::size_t& work);

}  // namespace gramprobe
