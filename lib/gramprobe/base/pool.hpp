/// Objects that fill a cache as they work, lent to one thread at a time.
///
/// A lock around one object would make the threads take turns. With a pool each soon has its own.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

namespace gramprobe {

template <class Worker>
class Pool {
 public:
  explicit Pool(std::function<std::unique_ptr<Worker>()> make) : make_(std::move(make)) {}

  /// Returns `use(worker)`. A worker is dropped if that throws, or if it says `is_full()` afterwards.
  template <class Use>
  auto lend(const Use& use) const {
    std::unique_ptr<Worker> worker = take();
    auto result = use(*worker);
    if (!worker->is_full()) {
      const std::scoped_lock lock(mutex_);
      idle_.push_back(std::move(worker));
    }
    return result;
  }

 private:
  std::unique_ptr<Worker> take() const {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return make_();
    }
    std::unique_ptr<Worker> worker = std::move(idle_.back());
    idle_.pop_back();
    return worker;
  }

  std::function<std::unique_ptr<Worker>()> make_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Worker>> idle_;
};

}  // namespace gramprobe
