/// Immutable stacks that are each stored once, so that a stack of any depth is one number (hash consing).
///
/// Pushing `b` on `a` always gives the same id, and `a b` and `a c` share their `a`. So a search keeps and
/// compares whole stacks as integers. Ids count up in order of arrival. Time: O(1) for each push or pop.
#pragma once

#include <cstddef>
#include <variant>

#include "gramprobe/base/id.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {

/// `Stack` is an `Id`, and `Element` has an `index()`. A `Summary` is a fact about a whole stack, such as its
/// depth. The empty stack has the default one, and the default element as its top.
template <class Stack, class Element, class Summary = std::monostate>
class InternedStacks {
 public:
  static constexpr Stack kEmpty{0};

  InternedStacks() : nodes_(1) { numbers_.add({}); }

  /// Only if the stack is new, `summarize` makes its summary from that of `below`.
  template <class Summarize>
  [[nodiscard]] Stack push(Stack below, Element top, Summarize summarize) {
    const auto [number, is_new] = numbers_.add({below.index(), top.index()});
    return is_new ? nodes_.add({below, top, summarize(summary(below))}) : Stack(number);
  }

  [[nodiscard]] Stack pop(Stack stack, std::size_t count = 1) const {
    for (; count > 0; --count) {
      stack = nodes_[stack].below;
    }
    return stack;
  }

  [[nodiscard]] Element top(Stack stack) const { return nodes_[stack].top; }
  [[nodiscard]] Summary summary(Stack stack) const { return nodes_[stack].summary; }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] std::size_t bytes() const { return numbers_.bytes() + 2 * nodes_.size() * sizeof(Node); }

 private:
  struct Node {
    Stack below{};
    Element top{};
    Summary summary{};
  };

  IdVector<Stack, Node> nodes_;
  TupleSet numbers_;
};

}  // namespace gramprobe
