/// The numbers at which a parser's arithmetic goes wrong: 0, the limits of the usual types and their
/// neighbours, and more digits than any type holds.
#pragma once

#include <cstdint>
#include <string>

#include "gramprobe/base/random.hpp"

namespace gramprobe {

enum class Radix : std::uint8_t { Decimal, Hexadecimal };

/// Digits only, with no sign or prefix.
[[nodiscard]] std::string boundary_number(Radix radix, Random& random);

}  // namespace gramprobe
