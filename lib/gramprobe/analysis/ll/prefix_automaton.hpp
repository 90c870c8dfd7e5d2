/// What can come next, for lookaheads of any length: a deterministic automaton that is built as it is read.
///
/// A state is an Earley set whose items point to earlier states instead of positions. So left recursion is no
/// trouble, and tokens that play the same part, such as 800 keywords that may all be names, lead to one state
/// and share all later work. Only productive rules count, so every live state leads on to a sentence.
///
/// A new move costs the items that it touches, and a known one a lookup. Each call charges its budget but
/// always finishes.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include <boost/dynamic_bitset.hpp>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {

/// The most tokens of lookahead that are ever tried.
inline constexpr std::size_t kLookaheadLimit = 32;

class PrefixAutomaton {
 public:
  using State = Id<struct PrefixStateTag>;
  using Bits = boost::dynamic_bitset<std::uint64_t>;

  static constexpr State kDead{0};

  /// Keeps a reference to `sets`.
  explicit PrefixAutomaton(const Sets& sets);

  [[nodiscard]] const Sets& sets() const { return sets_; }

  /// Reads the sentences of a nonterminal, or of the rest of an item.
  State reading(Nonterminal symbol, Budget& budget);
  State reading(Item item, Budget& budget);

  /// Reads whatever follows a nonterminal in any sentence, up to the end of the input.
  State following(Nonterminal symbol, Budget& budget);

  /// Reads a production, and then whatever follows its nonterminal.
  State predicting(Production production, Budget& budget);

  State step(State state, Terminal token, Budget& budget);

  /// A bit for each token that can come next, and for `kEndOfInput` if what is being read can end here.
  /// Valid until a state is added.
  const Bits& next(State state, Budget& budget);
  [[nodiscard]] bool can_end(State state) const { return states_[state].can_end; }

  /// True once the states fill so much memory that they should be forgotten.
  [[nodiscard]] bool is_full() const;

  /// Makes all states invalid.
  void forget();

 private:
  /// Origins that are no states: nothing follows the item's production, or anything that ever follows it.
  static constexpr State kAlone{0};
  static constexpr State kAnywhere{1};

  struct Entry {
    Symbol awaited;
    Item item;
    State origin;
    friend auto operator<=>(const Entry&, const Entry&) = default;
  };

  struct StateInfo {
    std::vector<Entry> kernel{};  ///< Ascending.
    bool can_end = false;
    Bits next{};       ///< Empty until it is needed, as is `predicted`.
    Bits predicted{};  ///< The nonterminals that can begin here.
  };

  class Closure;

  enum class Start : std::uint8_t { Symbol, Item, Following, Predicting };

  template <class Seed>
  State start(Start kind, std::uint32_t index, Budget& budget, Seed seed);
  State intern(std::vector<Entry> kernel, bool can_end);
  const Bits& predicted(State state, Budget& budget);
  const Bits& first_bits(Nonterminal symbol, Budget& budget);
  Bits new_bits(std::size_t size, Budget& budget);

  const Sets& sets_;
  const Grammar& grammar_;
  std::vector<std::vector<Item>> corner_uses_;  ///< By symbol: its uses with only nullable symbols before.
  IdVector<Nonterminal, std::vector<Nonterminal>> corners_;
  IdVector<Nonterminal, Bits> first_bits_;

  TupleSet kernels_;
  IdVector<State, StateInfo> states_;
  TupleSet moves_;
  std::vector<State> targets_;  ///< One for each of `moves_`.
  std::size_t bytes_ = 0;
};

/// Places in a lookahead, one bit each: bit i stands before token i.
using Places = std::uint64_t;

/// Matches pieces of the grammar against one lookahead, whose last token may be `kEndOfInput`.
class LookaheadMatcher {
 public:
  static constexpr std::size_t kLongest = 63;

  /// Keeps references to all three. `lookahead` has at most `kLongest` tokens.
  LookaheadMatcher(PrefixAutomaton& automaton, Tokens lookahead, Budget& budget)
      : automaton_(automaton), lookahead_(lookahead), budget_(budget) {}

  /// Where the rest of `item` can end if it starts at one of `from`. The place after the whole lookahead
  /// stands for all that lie beyond it.
  [[nodiscard]] Places after(Item item, Places from);

  /// How many tokens of the lookahead a parser can read if it takes `production` on top of `stack`, whose
  /// own top is last.
  [[nodiscard]] std::size_t reach(Production production, Symbols stack);

  /// By all calls of `reach`. Unlike the budget, this does not depend on what the automaton already knew.
  [[nodiscard]] std::size_t symbols_tried() const { return symbols_tried_; }

 private:
  Places after(Symbol symbol, Places from);
  Places run(PrefixAutomaton::State start, Places from);

  PrefixAutomaton& automaton_;
  Tokens lookahead_;
  Budget& budget_;
  std::size_t furthest_ = 0;
  std::size_t symbols_tried_ = 0;
};

}  // namespace gramprobe
