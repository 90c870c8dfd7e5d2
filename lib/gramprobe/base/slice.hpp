/// Splicing vectors, which is how trees and their tokens are edited.
#pragma once

#include <cstddef>
#include <vector>

namespace gramprobe {

/// Appends the values of `from` in [begin, end) to `out`, which must be another vector.
template <class Value>
void append_slice(const std::vector<Value>& from, std::size_t begin, std::size_t end,
                  std::vector<Value>& out) {
  out.insert(out.end(), from.data() + begin, from.data() + end);
}

}  // namespace gramprobe
