/// Partition refinement: the numbers below a bound, in blocks that only ever split.
///
/// It finds the characters that no set tells apart, and the states of an automaton that no input tells apart.
/// A split costs the size of the subset that causes it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gramprobe {

class Partition {
 public:
  explicit Partition(std::size_t count);

  /// Parts the members of `subset`, which has no repeats, from the others of their blocks. The smaller part
  /// always becomes the new, last block.
  void split(std::span<const std::size_t> subset);

  [[nodiscard]] std::size_t block_count() const { return blocks_.size(); }
  [[nodiscard]] std::size_t block_of(std::size_t member) const { return block_of_[member]; }
  [[nodiscard]] std::span<const std::size_t> members(std::size_t block) const;

 private:
  /// A stretch of `members_`. During a split, the first `marked` are those in the subset.
  struct Block {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t marked = 0;
  };

  std::vector<std::size_t> members_;
  std::vector<std::size_t> position_;
  std::vector<std::size_t> block_of_;
  std::vector<Block> blocks_;
};

}  // namespace gramprobe
