/// Using a vector as a set: fill it in any order, and tidy it once.
#pragma once

#include <algorithm>
#include <vector>

namespace gramprobe {

/// Sorts, and keeps one of each value. Time: O(n log n).
template <class Value>
void sort_distinct(std::vector<Value>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace gramprobe
