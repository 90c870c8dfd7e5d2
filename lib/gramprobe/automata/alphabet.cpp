#include "gramprobe/automata/alphabet.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/partition.hpp"

namespace gramprobe {

Alphabet::Alphabet(const IdVector<CharSetId, CharSet>& sets,
                   const std::function<void(CharSetId, std::size_t)>& charge)
    : interval_starts_{0, kInvalidCodePoint}, members_(2) {
  for (const CharSet& set : sets) {
    for (const CharSet::Range& range : set.ranges()) {
      interval_starts_.push_back(range.first);
      interval_starts_.push_back(range.last + 1);
    }
  }
  sort_distinct(interval_starts_);

  Partition partition(interval_starts_.size());
  for (const CharSetId set : sets.ids()) {
    const std::vector<std::size_t> intervals = intervals_in(sets[set]);
    charge(set, intervals.size());
    partition.split(intervals);
  }

  const std::size_t in_no_set = partition.block_of(interval_starts_.size() - 1);
  std::unordered_map<std::size_t, CharClass> class_of_block{{in_no_set, kUnmatchedClass}};
  for (std::size_t interval = 0; interval < interval_starts_.size(); ++interval) {
    const auto [entry, is_new] = class_of_block.try_emplace(partition.block_of(interval), members_.size());
    if (is_new) {
      members_.add({});
    }
    intervals_.push_back(entry->second);
    if (entry->second != kUnmatchedClass) {
      members_[entry->second].add(interval_starts_[interval], interval_starts_[interval + 1] - 1);
    }
  }
  for (char32_t character = 0; character < ascii_.size(); ++character) {
    ascii_[character] = intervals_[interval_of(character)];
  }
  for (const CharSet& set : sets) {
    std::vector<CharClass> classes;
    for (const std::size_t interval : intervals_in(set)) {
      classes.push_back(intervals_[interval]);
    }
    sort_distinct(classes);
    classes_in_.add(std::move(classes));
  }
}

std::size_t Alphabet::interval_of(char32_t code_point) const {
  const auto after = std::ranges::upper_bound(interval_starts_, code_point);
  return static_cast<std::size_t>(after - interval_starts_.begin()) - 1;
}

std::vector<std::size_t> Alphabet::intervals_in(const CharSet& set) const {
  std::vector<std::size_t> intervals;
  for (const CharSet::Range& range : set.ranges()) {
    for (std::size_t at = interval_of(range.first); interval_starts_[at] <= range.last; ++at) {
      intervals.push_back(at);
    }
  }
  return intervals;
}

}  // namespace gramprobe
