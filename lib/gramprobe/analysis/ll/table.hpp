/// The LL(1) table: which productions a nonterminal may take on each lookahead.
///
/// Only filled cells are stored. A cell with more than one production is a conflict.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

struct Cell {
  Nonterminal nonterminal{};
  Terminal token{};
  std::span<const Production> productions{};  ///< Ascending. Owned by the table.
};

class LlTable {
 public:
  /// The most entries, counting each production in each cell.
  static constexpr std::size_t kSizeLimit = 20'000'000;

  struct Entry {
    Nonterminal nonterminal{};
    Terminal token{};
    Production production{};
    friend auto operator<=>(const Entry&, const Entry&) = default;
  };

  /// The grammar's own table. Throws `LimitError` past `kSizeLimit`.
  explicit LlTable(const Sets& sets);

  /// Any table, right or wrong, such as one that a user wrote.
  LlTable(const Grammar& grammar, std::vector<Entry> entries);

  LlTable(LlTable&&) = default;
  LlTable& operator=(LlTable&&) = default;

  /// By nonterminal, then by token.
  [[nodiscard]] std::span<const Cell> cells() const { return cells_; }
  [[nodiscard]] std::span<const Cell> row(Nonterminal symbol) const;
  [[nodiscard]] std::span<const Production> at(Nonterminal symbol, Terminal token) const;

  /// True if no cell has two productions, which proves the grammar unambiguous.
  [[nodiscard]] bool is_deterministic() const { return cells_.size() == productions_.size(); }

 private:
  std::vector<Production> productions_;
  std::vector<Cell> cells_;
  std::vector<std::size_t> row_starts_;
};

/// A cell with several productions is no conflict if the user's own resolvers choose among them.
[[nodiscard]] bool is_conflict(const Grammar& grammar, const Cell& cell);

/// In table order. What users are told of is `find_conflicts`, which can be fewer.
[[nodiscard]] std::vector<Cell> conflicting_cells(const Grammar& grammar, const LlTable& table);

}  // namespace gramprobe
