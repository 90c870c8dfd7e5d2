/// Filling a buffer of many megabytes spends a quarter of its time on page faults, unless the pages are
/// large.
#pragma once

#include <cstddef>

namespace gramprobe {

/// Asks the system for large pages, where it has them. Only a hint: it changes no contents, and cannot fail.
void prefer_large_pages(void* begin, std::size_t bytes);

/// `reserve` for a vector or string that is about to be filled.
template <class Buffer>
void reserve_large(Buffer& buffer, std::size_t size) {
  buffer.reserve(size);
  prefer_large_pages(buffer.data(), size * sizeof(*buffer.data()));
}

}  // namespace gramprobe
