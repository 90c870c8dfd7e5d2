#include "gramprobe/lex/spell/boundary_numbers.hpp"

#include <array>

#include <fmt/core.h>

namespace gramprobe {

std::string boundary_number(Radix radix, Random& random) {
  // Signed and unsigned integers, and the significands of float and double.
  constexpr std::array<unsigned, 10> kBitsOfTypes{7, 8, 15, 16, 24, 31, 32, 53, 63, 64};
  constexpr std::size_t kFewestLongDigits = 21;  // One more than 64 bits hold.
  constexpr std::size_t kMostLongDigits = 40;    // And than 128 do.
  const std::size_t roll = random.below(8);
  if (roll == 0) {
    return "0";
  }
  if (roll == 1) {
    std::string nines(random.between(kFewestLongDigits, kMostLongDigits), '9');
    return nines;
  }
  const std::size_t bits = roll == 2 ? random.between(1, 64) : random.pick(kBitsOfTypes);
  const __uint128_t value = (__uint128_t{1} << bits) - 1 + random.below(3);
  return radix == Radix::Decimal ? fmt::format("{}", value) : fmt::format("{:x}", value);
}

}  // namespace gramprobe
