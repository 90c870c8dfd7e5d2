/// Where the lookaheads of an LR(0) state's items come from.
///
/// In the state of `S -> a • A B` and `A -> • x`, with B nullable, `A -> • x` is followed by the first tokens
/// of B *always*, and by whatever follows the kernel item. So the lookaheads of the kernel decide all others,
/// and those of the next states. These are Denny and Malloy's `always_follows` and `follow_kernel_items`.
/// Time: about that of the LALR(1) lookaheads.
#pragma once

#include <cstdint>
#include <vector>

#include "gramprobe/analysis/lr/automaton.hpp"

namespace gramprobe {

/// The position of an item in the kernel of its state.
using KernelPlace = Id<struct KernelPlaceTag>;

class LookaheadFlow {
 public:
  /// The lookaheads of an item are `always`, and those of the kernel items at `places`.
  struct Source {
    const TerminalSet* always = nullptr;
    std::span<const KernelPlace> places{};
  };

  /// Keeps a reference to `automaton`. May throw `LimitError`.
  LookaheadFlow(const LrAutomaton& automaton, const ShortestYields& yields);

  /// For any item of the state.
  [[nodiscard]] Source source(LrState state, Item item) const;

  /// For a kernel item of a state that comes after `state`.
  [[nodiscard]] Source source_before(LrState state, Item item) const {
    return source(state, Item(item.index() - 1));
  }

 private:
  using Goto = Id<struct GotoTag>;

  [[nodiscard]] Goto goto_of(LrState state, Nonterminal symbol) const;
  [[nodiscard]] std::vector<std::pair<Goto, Goto>> inner_inclusions(const ShortestYields& yields) const;
  void find_always(const ShortestYields& yields, std::span<const std::pair<Goto, Goto>> inner);
  void find_places(const ShortestYields& yields, std::span<const std::pair<Goto, Goto>> inner);

  const LrAutomaton& automaton_;
  const Grammar& grammar_;
  IdVector<LrState, Goto> first_gotos_;  ///< With one more entry, which ends those of the last state.
  std::vector<Nonterminal> symbols_;     ///< Of each goto.
  std::vector<KernelPlace> all_places_;  ///< 0, 1, 2 and so on.
  TerminalSet no_tokens_;
  InclusionSolution always_;  ///< Its vertices are the terminals, the gotos, and what each state can read.
  IdVector<Goto, std::vector<KernelPlace>> places_;
};

}  // namespace gramprobe
