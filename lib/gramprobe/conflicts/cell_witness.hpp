/// Sentences that take a top-down parser through one cell of the LL(1) table.
///
/// For each production in the cell there is a whole sentence that needs it there. All share one prefix, the
/// shortest after which the parser's stack allows every one of them, and each is the shortest for its
/// production on that stack. That is the evidence for a conflict: the parser has seen the same input, and
/// must do different things.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/analysis/sets/token_paths.hpp"

namespace gramprobe {

struct ChoiceWitness {
  Production production{};
  bool can_open = false;  ///< If not, it matches ε and the token follows.

  /// From the production down to the token that it can open with.
  Spine opening{};

  /// Both are empty if the sentence is too large to build.
  Derivation derivation{};
  Sentence tokens{};
};

struct CellWitness {
  Cell cell{};
  std::size_t prefix_length = 0;
  std::size_t node = 0;  ///< The index of the choice in each derivation.
  bool has_sentences = false;
  std::vector<ChoiceWitness> choices{};

  /// If a choice matches ε: the items from where the token comes from down to the cell's nonterminal, and
  /// from the first of them down to the token.
  Spine follow_chain{};
  Spine follower_opening{};
  bool has_chains = false;

  [[nodiscard]] Tokens prefix() const { return Tokens(choices.front().tokens).first(prefix_length); }
};

/// Makes witnesses one at a time. A change of token costs a search, so take the cells `by_token`.
class WitnessBuilder {
 public:
  static constexpr std::int64_t kAllowance = 10'000'000;

  /// Keeps a reference to `sets`. Large witnesses may have `allowance` nodes together; without such a limit,
  /// a conflict in each of 100,000 nested rules would cost their square.
  explicit WitnessBuilder(const Sets& sets, std::int64_t allowance = kAllowance)
      : sets_(sets), grammar_(sets.grammar()), paths_(sets), allowance_(allowance) {}

  /// For a cell of the grammar's own table. Each derivation has been replayed.
  [[nodiscard]] CellWitness build(const Cell& cell);

  [[nodiscard]] TokenPaths& paths() { return paths_; }

 private:
  void add_chains(CellWitness& witness, bool needs_follow);
  void add_sentences(CellWitness& witness);
  [[nodiscard]] TreeSize choose_source();

  const Sets& sets_;
  const Grammar& grammar_;
  TokenPaths paths_;
  FollowedContext context_;
  std::int64_t allowance_;
};

/// The indices of `cells`, ordered by token.
[[nodiscard]] std::vector<std::size_t> by_token(std::span<const Cell> cells);

/// In the order given.
[[nodiscard]] std::vector<CellWitness> witness_cells(const Sets& sets, std::span<const Cell> cells);

}  // namespace gramprobe
