/// Counterexamples to LL(k): proof that no lookahead settles a conflict.
///
/// This searches the product of two top-down parsers, which take different alternatives at the conflict and
/// must then read the same tokens. If their stacks become equal, the counterexample is *unifying*: one
/// sentence has two trees. It is *nonunifying* if they can go on for ever, as on `x x x …` in `S -> L a | L
/// b`, `L -> x L | x`: they come back to the same two tops without having touched what lies under them, or
/// both await a rule with sentences of any length. The context is chosen only when one needs it, and is the
/// same for both. The search is best-first and need not end, so it finds proofs and never rules them out.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/analysis/sets/pumps.hpp"
#include "gramprobe/analysis/sets/token_paths.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe {

struct PairMove {
  enum class Kind : std::uint8_t {
    Expand,  ///< Replace the top by the production of `item`.
    Skip,    ///< Read the shortest sentence of `symbol`, which is empty if only one parser moves.
    Open,    ///< Read the shortest sentence of `symbol` that starts with the conflict's token.
    Climb,   ///< Make `item` the context, and put its rest under both stacks.
  };

  Kind kind = Kind::Expand;
  std::array<bool, 2> movers{true, true};
  Item item{};
  Symbol symbol{};
};

/// The moves of the two parsers. They do not name the conflict's token, so they serve many cells.
struct Counterexample {
  enum class Outcome : std::uint8_t {
    TwoTrees,      ///< Unifying; the others are not.
    Cycle,         ///< The moves from `cycle_start` on can be repeated.
    EndlessRule,   ///< Both await `rest.front()`, which has a pump.
    LeftRecursion  ///< Both have just read a rule that can go on with `rest` again and again.
  };

  Outcome outcome = Outcome::TwoTrees;
  std::array<Production, 2> productions{};
  std::vector<PairMove> moves{};
  std::size_t cycle_start = 0;
  std::vector<Symbol> rest{};  ///< With two trees, the stack that both end with, from its top.
  Nonterminal context{};       ///< The outermost rule that the moves reach.

  /// The first tokens for which it holds. Points into the `Sets`.
  const TerminalSet* tokens = nullptr;
};

class CounterexampleSearch {
 public:
  /// Keeps references to all three.
  CounterexampleSearch(const Sets& sets, const LlTable& table, const Pumps& pumps);

  /// Two trees if it finds them, else a prefix that repeats, else nothing. Every pair of the cell's
  /// productions is tried. `guide` starts with the cell's token; a longer one narrows the search to it.
  [[nodiscard]] std::optional<Counterexample> find(const Cell& cell, Tokens guide, Budget& budget) const;

 private:
  class Run;

  const Sets& sets_;
  const LlTable& table_;
  const Pumps& pumps_;
  Components corner_order_;  ///< A rule can start only with rules whose number is no higher.

  /// The item after A in a production `A -> A …` that adds tokens.
  IdVector<Nonterminal, std::optional<Item>> tails_;
};

/// A sentence whose two trees part at a conflict.
struct TwoTrees {
  Sentence tokens{};
  std::array<Derivation, 2> derivations{};  ///< In the order of the proof's productions.
  std::size_t fork = 0;  ///< The index, in both, of the smallest subtree that holds their differences.
};

/// These play the moves out for one of its tokens, and give nothing if the result is too large to build.
/// Both derivations have been replayed.
[[nodiscard]] std::optional<TwoTrees> two_trees_of(const Sets& sets, TokenPaths& paths,
                                                   const Counterexample& proof, Terminal token);
[[nodiscard]] std::optional<Pump> pump_of(const Sets& sets, TokenPaths& paths, const Pumps& pumps,
                                          const Counterexample& proof, Terminal token);

}  // namespace gramprobe
