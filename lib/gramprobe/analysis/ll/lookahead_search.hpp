/// How many tokens one decision needs: the longest lookahead that two of its alternatives share.
///
/// With `S -> a A a a | b A b a` and `A -> b | ε`, the lookahead `b a` means `b` after `a`, and ε after `b`.
/// A table of rules and lookaheads cannot tell those apart, so the grammar is not *strong* LL(2). A parser
/// that also knows its stack can, so it is LL(2).
///
/// Only lookaheads that are still shared are followed, and those that leave the alternatives in the same
/// states are followed once. The worst case is still exponential in the length, hence the budget.
#pragma once

#include <cstddef>
#include <vector>

#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/analysis/ll/table.hpp"

namespace gramprobe {

enum class Sharing : bool {
  AnyContexts,  ///< Each alternative may have its own context, as in strong LL(k).
  OneContext,   ///< Both must fit the same stack, as in LL(k).
};

struct SharedLookahead {
  /// Begins with the cell's token. If it ends with `kEndOfInput`, no number of tokens decides.
  Sentence tokens{};

  /// True if the search finished and nothing longer is shared, so that one more token decides.
  bool is_longest = false;
};

/// An alternative that can read a lookahead in some context, and the tokens that it can read next.
struct Continuation {
  Production production{};
  std::vector<Terminal> next{};
};

class LookaheadSearch {
 public:
  /// Keeps a reference to `sets`.
  explicit LookaheadSearch(const Sets& sets) : automaton_(sets) {}

  /// For a cell with several productions. Looks at no more than `limit` tokens, which is `kLookaheadLimit` at
  /// most.
  [[nodiscard]] SharedLookahead longest_shared(const Cell& cell, Sharing sharing, std::size_t limit,
                                               Budget& budget);

  /// Whether two of `productions` can read `lookahead` on one stack. False may also mean no budget.
  [[nodiscard]] bool is_shared(std::span<const Production> productions, Tokens lookahead, Budget& budget);

  [[nodiscard]] std::vector<Continuation> continuations(std::span<const Production> productions,
                                                        Tokens lookahead);

 private:
  /// The live states of the alternatives after some lookahead, by number.
  using Rivals = Id<struct RivalsTag>;

  /// What is known of the lookaheads that go on from some rivals, in any contexts.
  struct Depth {
    std::size_t tokens = 0;
    Terminal first{};  ///< Of the longest that was found.
    bool is_exact = false;
  };

  /// The state of the search for a longest lookahead in one context.
  struct Hunt {
    const Cell& cell;
    std::size_t limit;
    Sentence path;
    Sentence best;
  };

  Rivals rivals_of(std::vector<std::uint32_t> states);
  Rivals step(Rivals rivals, Terminal token, Budget& budget);
  std::vector<Terminal> shared_tokens(Rivals rivals, Budget& budget);
  std::size_t depth(Rivals rivals, std::size_t limit, Budget& budget);
  void hunt_in_one_context(Rivals rivals, Hunt& hunt, Budget& budget);

  PrefixAutomaton automaton_;
  TupleSet rivals_;
  IdVector<Rivals, Depth> depths_;
};

}  // namespace gramprobe
