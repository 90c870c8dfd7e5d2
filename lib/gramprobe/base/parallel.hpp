/// Spreading independent pieces of work over threads.
#pragma once

#include <cstddef>
#include <functional>

namespace gramprobe {

/// Calls `work(0)` to `work(count - 1)` on up to `jobs` threads, starting them in that order, and waits.
///
/// For the same result on any number of threads, let each call write only to its own slot. If a call throws,
/// no more are started and the exception is rethrown here.
void parallel_for(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work);

/// The number of cores that this process may use.
[[nodiscard]] unsigned available_cores();

}  // namespace gramprobe
