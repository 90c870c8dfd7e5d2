/// Sentences that take a top-down parser through one cell of the LL(1) table.
///
/// For each production in the cell there is a whole sentence that needs it there. All share one prefix, the
/// shortest after which the parser's stack allows every one of them. That is the evidence for a conflict: the
/// parser has seen the same input, and must do different things.
#pragma once

#include <cstddef>
#include <vector>

#include "gramprobe/analysis/ll_table.hpp"
#include "gramprobe/analysis/token_paths.hpp"

namespace gramprobe {

struct ChoiceWitness {
  Production production{};

  /// From the production down to the token that it opens with. Empty if it matches ε, and the token follows.
  Spine opening{};

  /// Both are empty if the sentence is too large to build.
  Derivation derivation{};
  Sentence tokens{};
};

struct CellWitness {
  Cell cell{};
  std::size_t prefix_length = 0;
  bool has_sentences = false;
  std::vector<ChoiceWitness> choices{};

  /// If a choice matches ε: the items from where the token comes from down to the cell's nonterminal, and
  /// from the first of them down to the token.
  Spine follow_chain{};
  Spine follower_opening{};

  [[nodiscard]] Tokens prefix() const { return Tokens(choices.front().tokens).first(prefix_length); }
};

/// For cells of the grammar's own table, in the order given. Each derivation has been replayed.
[[nodiscard]] std::vector<CellWitness> witness_cells(const Sets& sets, std::span<const Cell> cells);

}  // namespace gramprobe
