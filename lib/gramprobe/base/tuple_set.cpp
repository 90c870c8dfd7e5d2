#include "gramprobe/base/tuple_set.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/base/random.hpp"

namespace gramprobe {
namespace {

std::uint32_t hash_of(TupleSet::Tuple tuple) {
  constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15U;
  std::uint64_t hash = tuple.size();
  for (const std::uint32_t word : tuple) {
    hash = (hash ^ (hash >> 32U) ^ word) * kOddMultiplier + 1;
  }
  return static_cast<std::uint32_t>(mix_bits(hash));
}

}  // namespace

TupleSet::Added TupleSet::add(Tuple tuple) {
  if (3 * size() >= 2 * slots_.size()) {
    grow();
  }
  const std::uint32_t hash = hash_of(tuple);
  for (std::size_t probe = hash;; ++probe) {
    Slot& slot = slots_[probe & (slots_.size() - 1)];
    if (slot.successor == 0) {
      words_.insert(words_.end(), tuple.begin(), tuple.end());
      starts_.push_back(static_cast<std::uint32_t>(words_.size()));
      slot = {hash, static_cast<std::uint32_t>(size())};
      return {slot.successor - 1, true};
    }
    if (slot.hash == hash && std::ranges::equal((*this)[slot.successor - 1], tuple)) {
      return {slot.successor - 1, false};
    }
  }
}

void TupleSet::grow() {
  constexpr std::size_t kFirstSize = 64;
  const auto old = std::exchange(slots_, std::vector<Slot>(std::max(kFirstSize, 2 * slots_.size())));
  for (const Slot& slot : old) {
    if (slot.successor != 0) {
      std::size_t probe = slot.hash;
      while (slots_[probe & (slots_.size() - 1)].successor != 0) {
        ++probe;
      }
      slots_[probe & (slots_.size() - 1)] = slot;
    }
  }
}

}  // namespace gramprobe
