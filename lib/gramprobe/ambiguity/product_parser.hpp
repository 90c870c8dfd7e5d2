/// The product of an LR parser with itself: two copies read the same input, and part at an LALR(1) conflict.
///
/// For `E -> E + E | n`, with `E + E` on the stack and `+` next, one copy reduces and the other shifts. After
/// `+ E` both can reduce to the one stack `E`: they *meet*, so `n + n + n` has two trees. Any two trees of a
/// sentence give such a *pair* of parsers, so a conflict whose pairs never meet is harmless.
///
/// Nothing is assumed about the input before the conflict: the stacks start as its state alone, and grow
/// downwards, into every predecessor, when a reduction needs more. What the trees have in common after the
/// conflict is not derived at all: both parsers shift the nonterminal, and may not both build it instead.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/ambiguity/pools.hpp"
#include "gramprobe/ambiguity/representatives.hpp"
#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe::ambiguity {

/// What all pairs of a grammar share.
struct ProductTables {
  /// Keeps references to all three.
  ProductTables(const Sets& grammar_sets, const Representatives& token_representatives,
                const LrTable& lr_table);

  [[nodiscard]] IdRange<ConflictId> conflicts() const {
    return IdRange<ConflictId>(table.conflicts().size());
  }
  [[nodiscard]] const LrConflict& conflict(ConflictId id) const { return table.conflicts()[id.index()]; }

  const Sets& sets;
  const Representatives& representatives;
  const LrTable& table;
  const LrAutomaton& automaton;
  IdVector<LrState, std::vector<LrState>> predecessors;
};

/// Between two shifts the parsers take turns to reduce, until both are ready.
struct ParserPair {
  static constexpr Production kNoBan{~std::uint32_t{0}};

  std::array<Stack, 2> stacks{};
  TokenSet lookaheads{};  ///< The next tokens that all reductions since the last shift allow.
  std::array<bool, 2> is_ready{};
  bool has_reduced = false;  ///< Since the last shift.
  bool is_linked = true;     ///< Both stacks stand on the same bottom. Cutting one short ends that.
  std::uint8_t in_step = 0;  ///< At least this many symbols on top were shifted with no reduction between.
  std::uint8_t shifts = 0;   ///< Since the conflict, where they are counted.
  std::uint8_t banned_side = 0;
  Production ban = kNoBan;  ///< The production that `banned_side` may not reduce next.

  using Packed = std::array<std::uint32_t, 5>;
  [[nodiscard]] Packed packed() const;
  [[nodiscard]] static ParserPair unpacked(TupleSet::Tuple words);
};

struct ProductMove {
  enum class Kind : std::uint8_t { Wait, Shift, Reduce };

  Kind kind = Kind::Wait;
  std::uint8_t side = 0;
  Symbol symbol{};
  Production production{};
};

struct ProductStep {
  ParserPair pair{};
  ProductMove move{};
  std::uint64_t tokens = 0;  ///< The fewest in the symbols that the move shifted or put under the stacks.
  bool has_met = false;      ///< The stacks are equal or, if they are not linked, may be.
};

struct ProductRules {
  enum class Sharing : std::uint8_t {
    Nothing,   ///< Only tokens are shifted, and `shifts` counts them.
    NonEmpty,  ///< Also nonterminals that are never empty. Pairs that meet then have two different trees.
    Everything,
  };

  Sharing sharing = Sharing::NonEmpty;

  /// If set, only that many states of a stack are kept. There are then finitely many pairs, and some are not
  /// real.
  std::optional<std::uint32_t> window{};

  /// Keep only the top state where both parsers are inside the same construct, which they leave only by way
  /// of another conflict.
  bool forgets_in_step = false;
};

/// The moves of a pair. Not for use from several threads.
class ProductParser {
 public:
  ProductParser(const ProductTables& tables, ProductRules rules);

  /// The steps in which the first parser takes the conflict's reduction, which the second may not. The result
  /// of this and of `steps_from` is valid until the next call of either.
  [[nodiscard]] const std::vector<ProductStep>& steps_at(ConflictId id);
  [[nodiscard]] const std::vector<ProductStep>& steps_from(const ParserPair& pair);

  [[nodiscard]] StackPool& stacks() { return stacks_; }
  [[nodiscard]] std::size_t bytes() const { return stacks_.bytes() + token_sets_.bytes(); }

  /// The work since the last call, in steps of a budget.
  [[nodiscard]] std::uint64_t take_work();

 private:
  [[nodiscard]] bool shares(Symbol symbol) const;
  [[nodiscard]] TokenSet shiftable(LrState state);
  [[nodiscard]] bool may_be_equal(const ParserPair& pair) const;
  void reduce(const ParserPair& pair, std::uint8_t side, Production production);
  void reduce_on(ParserPair pair, const ProductMove& move, std::uint64_t tokens);
  void make_ready(ParserPair pair, std::uint8_t side);
  void shift(const ParserPair& pair, Symbol symbol, std::array<LrState, 2> targets);
  void add(ProductStep step);

  const ProductTables& tables_;
  const LrAutomaton& automaton_;
  const Grammar& grammar_;
  ProductRules rules_;
  StackPool stacks_;
  TokenSetPool token_sets_;
  std::unordered_map<LrState, TokenSet> shiftable_;
  std::vector<ProductStep> steps_;
  std::uint64_t work_ = 0;
};

}  // namespace gramprobe::ambiguity
