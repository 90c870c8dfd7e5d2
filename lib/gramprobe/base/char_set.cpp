#include "gramprobe/base/char_set.hpp"

#include <algorithm>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {

CharSet CharSet::any() {
  return {0, kLastCodePoint};
}

void CharSet::add(char32_t first, char32_t last) {
  last = std::min(last, kLastCodePoint);
  if (first > last) {
    return;
  }
  const auto begin = std::partition_point(ranges_.begin(), ranges_.end(),
                                          [&](const Range& range) { return range.last + 1 < first; });
  auto end = begin;
  for (; end != ranges_.end() && end->first <= last + 1; ++end) {
    first = std::min(first, end->first);
    last = std::max(last, end->last);
  }
  ranges_.insert(ranges_.erase(begin, end), {first, last});
}

void CharSet::add(const CharSet& other) {
  if (&other == this) {
    return;
  }
  for (const Range& range : other.ranges_) {
    add(range.first, range.last);
  }
}

CharSet CharSet::complement() const {
  CharSet rest;
  char32_t next = 0;
  for (const Range& range : ranges_) {
    if (range.first > next) {
      rest.add(next, range.first - 1);
    }
    next = range.last + 1;
  }
  rest.add(next, kLastCodePoint);
  return rest;
}

CharSet CharSet::intersection(const CharSet& other) const {
  return without(other.complement());
}

CharSet CharSet::without(const CharSet& other) const {
  CharSet excluded = complement();
  excluded.add(other);
  return excluded.complement();
}

bool CharSet::contains(char32_t code_point) const {
  const auto range = std::partition_point(ranges_.begin(), ranges_.end(),
                                          [&](const Range& each) { return each.last < code_point; });
  return range != ranges_.end() && range->first <= code_point;
}

std::size_t CharSet::size() const {
  std::size_t count = 0;
  for (const Range& range : ranges_) {
    count += range.last - range.first + 1;
  }
  return count;
}

}  // namespace gramprobe
