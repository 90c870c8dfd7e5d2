/// The least that must be added, on both sides, to make a whole sentence of a parser's stack.
///
/// The stack's bottom state stands for any input before it. Reductions pop the stack, so the cost of one
/// follows from those of shallower ones; only reductions of a single symbol go in circles, and Dijkstra's
/// algorithm settles those once for each transition. Costs are remembered.
#pragma once

#include <unordered_map>
#include <vector>

#include "gramprobe/ambiguity/pools.hpp"
#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

class Completions {
 public:
  /// This class recurses on a stack's depth, so its callers keep within this.
  static constexpr std::uint32_t kDeepestStack = 500;

  Completions(const Sets& sets, const LrAutomaton& automaton, StackPool& stacks);

  [[nodiscard]] TreeSize cost(Stack stack);

  /// The items to finish and reduce, in order, on a cheapest way to have one symbol in place of all on the
  /// stack.
  [[nodiscard]] std::vector<Item> way_out(Stack stack);

  [[nodiscard]] std::size_t bytes() const { return 2 * costs_.size() * sizeof(TreeSize) + exit_bytes_; }
  [[nodiscard]] std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  /// An item that takes more than the top symbol off the stack, and the cost of getting to its end.
  struct Exit {
    std::optional<Item> item;  ///< Nothing for accepting the input.
    TreeSize cost;
  };

  const std::vector<Exit>& exits(LrState from, LrState to);
  [[nodiscard]] std::optional<Stack> reduced(Stack stack, Item item);
  [[nodiscard]] TreeSize cost_after(Stack stack, Item item);

  const Sets& sets_;
  const Grammar& grammar_;
  const LrAutomaton& automaton_;
  StackPool& stacks_;
  std::vector<TreeSize> costs_;
  std::unordered_map<std::uint64_t, std::vector<Exit>> exits_;
  std::size_t exit_bytes_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace gramprobe::ambiguity
