#include "gramprobe/base/partition.hpp"

#include <numeric>
#include <utility>

namespace gramprobe {

Partition::Partition(std::size_t count) : members_(count), block_of_(count), blocks_{{.end = count}} {
  std::iota(members_.begin(), members_.end(), std::size_t{0});
  position_ = members_;
}

void Partition::split(std::span<const std::size_t> subset) {
  std::vector<std::size_t> touched;
  for (const std::size_t member : subset) {
    Block& block = blocks_[block_of_[member]];
    if (block.marked == 0) {
      touched.push_back(block_of_[member]);
    }
    const std::size_t other = members_[block.begin + block.marked++];
    std::swap(members_[position_[member]], members_[position_[other]]);
    std::swap(position_[member], position_[other]);
  }
  for (const std::size_t index : touched) {
    Block& block = blocks_[index];
    const std::size_t middle = block.begin + std::exchange(block.marked, 0);
    if (middle == block.end) {
      continue;
    }
    const Block smaller = middle - block.begin <= block.end - middle
                              ? Block{.begin = std::exchange(block.begin, middle), .end = middle}
                              : Block{.begin = middle, .end = std::exchange(block.end, middle)};
    for (std::size_t at = smaller.begin; at < smaller.end; ++at) {
      block_of_[members_[at]] = blocks_.size();
    }
    blocks_.push_back(smaller);
  }
}

std::span<const std::size_t> Partition::members(std::size_t block) const {
  return std::span(members_).subspan(blocks_[block].begin, blocks_[block].end - blocks_[block].begin);
}

}  // namespace gramprobe
