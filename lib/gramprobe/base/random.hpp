/// Random numbers that are the same on every machine.
///
/// The standard library's distributions differ between vendors, so a seed would not reproduce a run.
/// The generator is SplitMix64: one addition and a few multiplications a number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace gramprobe {

/// Scrambles the bits of a value; also serves as a hash of integers.
constexpr std::uint64_t mix_bits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix_bits(seed)) {}

  /// The `index`th independent stream of a seed. Giving each piece of work its own stream makes the result
  /// the same on any number of threads.
  Random(std::uint64_t seed, std::uint64_t index) : state_(mix_bits(mix_bits(seed + kStride) ^ index)) {}

  std::uint64_t bits() {
    state_ += kStride;
    return mix_bits(state_);
  }

  /// A number in [0, bound). The bias is at most bound / 2^64.
  std::size_t below(std::size_t bound) {
    return static_cast<std::size_t>((static_cast<__uint128_t>(bits()) * bound) >> 64U);
  }

  /// A number in [low, high].
  std::size_t between(std::size_t low, std::size_t high) { return low + below(high - low + 1); }

  /// A number in [0, 1).
  double fraction() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  bool one_in(std::size_t odds) { return below(odds) == 0; }

  /// An element of a container that is not empty.
  template <class Container>
  decltype(auto) pick(const Container& items) {
    return items[below(items.size())];
  }

  template <class Container>
  void shuffle(Container& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  static constexpr std::uint64_t kStride = 0x9E3779B97F4A7C15U;
  std::uint64_t state_;
};

}  // namespace gramprobe
