/// What is left of a language after a prefix, as a state of a deterministic automaton that is built on
/// demand.
///
/// A state is a set of stacks, each a sentential form that is still owed. Left recursion would make that set
/// infinite, so rules are entered from their left corner: the frame `E/T` stands for what turns a T into an
/// E. After `id` in `E -> E + T | T`, `T -> id`, the one stack is `E/E`: any number of `+ T`. Left- and
/// right-recursive lists thus have finitely many states, and only nesting makes stacks grow.
///
/// The automaton also reads nonterminals. That follows only the derivations in which the nonterminal itself
/// appears, so it may miss a way to go on, but never invents one. On letters it is exact.
///
/// All work is charged to one budget. Once that is exhausted, answers mean nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "gramprobe/analysis/sets/yields.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/interned_stacks.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe::diff {

using Frame = Id<struct FrameTag>;
using Stack = Id<struct StackTag>;
using Residual = Id<struct ResidualTag>;

inline constexpr Stack kEmptyStack{0};
inline constexpr Residual kNoResidual{0};  ///< The empty language.

class Residuals {
 public:
  /// All productions must be productive. Keeps references to all three.
  Residuals(const Grammar& grammar, const ShortestYields& yields, Budget& budget);

  [[nodiscard]] const Grammar& grammar() const { return grammar_; }

  /// The union of the languages.
  Residual of(std::span<const Nonterminal> symbols);
  Residual of(std::vector<Stack> stacks);
  Residual either(Residual left, Residual right);

  Residual after(Residual residual, Symbol symbol);
  Residual after(Residual residual, Tokens word);

  /// The letters that can come next, ascending.
  std::vector<Terminal> next_letters(Residual residual);

  /// The length of the shortest word; above `TreeSize::kHuge` if there is none.
  [[nodiscard]] std::uint64_t norm(Residual residual) const;
  [[nodiscard]] bool accepts(Residual residual) const { return norm(residual) == 0; }

  /// A word that is too long to write exhausts the budget.
  void append_shortest(Residual residual, Sentence& out);
  void append_shortest(Symbols symbols, Sentence& out);

  [[nodiscard]] std::optional<Stack> only_stack(Residual residual) const;
  [[nodiscard]] Frame top(Stack stack) const { return stacks_.top(stack); }
  [[nodiscard]] Stack below(Stack stack) const { return stacks_.pop(stack); }
  [[nodiscard]] std::uint64_t norm(Stack stack) const { return stacks_.summary(stack); }
  [[nodiscard]] std::uint64_t norm(Frame frame) const { return frames_[frame].norm; }
  Stack push(Frame frame, Stack stack);

 private:
  struct Corner {
    std::vector<Item> uses{};  ///< Where the symbol can stand first in a tree of the goal.
    TreeSize rest{};           ///< Of the shortest way up to the goal.
    Item way_up{};
  };

  /// The symbols that a tree of one goal can begin with, the goal among them.
  struct Corners {
    std::unordered_map<Symbol, Corner> of{};
    std::vector<Terminal> letters{};
  };

  /// `symbol`, or with a goal, the rest of that goal after `symbol`.
  struct FrameInfo {
    Symbol symbol{};
    std::optional<Nonterminal> goal{};
    std::uint64_t norm = 0;
  };

  [[nodiscard]] std::vector<Stack> stacks_of(Residual residual) const;
  const Corners& corners_of(Nonterminal goal);
  Stack push(Symbols symbols, Stack stack);
  Stack push_rest(Nonterminal goal, Symbol corner, Stack stack);
  const std::vector<Stack>& ready_stacks(Residual residual);

  const Grammar& grammar_;
  const ShortestYields& yields_;
  Budget& budget_;
  std::unordered_map<Nonterminal, Corners> corners_;
  IdVector<Frame, FrameInfo> frames_;  ///< The symbols come first, each at its own index.
  TupleSet corner_frames_;
  InternedStacks<Stack, Frame, std::uint64_t> stacks_;  ///< With their norms.
  IdVector<Stack, Residual> last_seen_in_;
  TupleSet residuals_;
  IdVector<Residual, std::uint64_t> residual_norms_;
  std::unordered_map<Residual, std::vector<Stack>> ready_;
  TupleSet moves_;
  std::vector<Residual> targets_;  ///< One for each move.
};

}  // namespace gramprobe::diff
