/// Numbers sequences of integers: equal sequences get equal numbers, counted from 0 in order of arrival.
///
/// LR states, parser configurations and signatures are all such sequences. They lie end to end in one array,
/// so each costs its own length and about four words more. Adding one takes time in its length.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace gramprobe {

class TupleSet {
 public:
  using Tuple = std::span<const std::uint32_t>;

  struct Added {
    std::uint32_t number;
    bool is_new;
  };

  /// `tuple` must not be a view into this set.
  Added add(Tuple tuple);
  Added add(std::initializer_list<std::uint32_t> tuple) { return add(Tuple(tuple.begin(), tuple.size())); }

  /// Valid until the next `add`.
  [[nodiscard]] Tuple operator[](std::size_t number) const {
    return Tuple(words_).subspan(starts_[number], starts_[number + 1] - starts_[number]);
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t bytes() const {
    return (words_.capacity() + starts_.capacity()) * sizeof(std::uint32_t) + slots_.size() * sizeof(Slot);
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t successor = 0;  ///< The tuple's number plus one, so that 0 is a free slot.
  };

  void grow();

  std::vector<std::uint32_t> words_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<Slot> slots_;
};

}  // namespace gramprobe
