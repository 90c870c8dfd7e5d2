/// The priority queue of the shortest-first searches.
#pragma once

#include <functional>
#include <queue>
#include <utility>
#include <vector>

namespace gramprobe {

/// Equal costs come out in the order of their values, so a search does the same on every standard library.
template <class Cost, class Value>
class MinQueue {
 public:
  using Entry = std::pair<Cost, Value>;

  void push(Cost cost, Value value) { heap_.emplace(cost, value); }

  Entry pop() {
    const Entry least = heap_.top();
    heap_.pop();
    return least;
  }

  [[nodiscard]] const Entry& least() const { return heap_.top(); }
  [[nodiscard]] bool empty() const { return heap_.empty(); }

 private:
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap_;
};

}  // namespace gramprobe
