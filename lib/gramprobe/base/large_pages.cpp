#include "gramprobe/base/large_pages.hpp"

#include <memory>

#include <sys/mman.h>

namespace gramprobe {

void prefer_large_pages([[maybe_unused]] void* begin, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kLargePage = std::size_t{2} << 20U;
  if (std::align(kLargePage, kLargePage, begin, bytes) != nullptr) {
    madvise(begin, bytes - bytes % kLargePage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace gramprobe
