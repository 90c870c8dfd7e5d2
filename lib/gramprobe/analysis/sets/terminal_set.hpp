/// Sets of terminals, and the least solution of a system of inclusions between them.
///
/// FIRST, FOLLOW and LALR lookaheads are all of one form: "this set holds that token, and includes those
/// other sets". Sets on a cycle of inclusions are equal, so one pass over the strong components solves the
/// system (DeRemer and Pennello). Equal sets are stored once and sorted, so memory follows the size of the
/// answer, not rules times tokens.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/grammar/symbols.hpp"

namespace gramprobe {

class TerminalSet {
 public:
  TerminalSet() = default;

  /// From distinct terminals in ascending order.
  explicit TerminalSet(std::vector<Terminal> sorted);

  [[nodiscard]] bool contains(Terminal terminal) const {
    if (bits_.empty()) {
      return std::binary_search(sorted_.begin(), sorted_.end(), terminal);
    }
    const std::size_t word = terminal.index() / 64;
    return word < bits_.size() && ((bits_[word] >> (terminal.index() % 64)) & 1U) != 0;
  }

  [[nodiscard]] Tokens tokens() const { return sorted_; }
  [[nodiscard]] auto begin() const { return sorted_.begin(); }
  [[nodiscard]] auto end() const { return sorted_.end(); }
  [[nodiscard]] std::size_t size() const { return sorted_.size(); }
  [[nodiscard]] bool empty() const { return sorted_.empty(); }

 private:
  std::vector<Terminal> sorted_;
  std::vector<std::uint64_t> bits_;  ///< Left out where it would be much larger than the list.
};

class InclusionSolution {
 public:
  /// The most tokens in all distinct sets together.
  static constexpr std::size_t kSizeLimit = 100'000'000;

  InclusionSolution() = default;

  /// An edge (a, b) says that set a includes set b. The first `terminal_count` vertices are the terminals,
  /// each of which holds itself. Throws `LimitError` past `kSizeLimit`.
  InclusionSolution(const Digraph& inclusions, std::size_t terminal_count);

  [[nodiscard]] const TerminalSet& operator[](Digraph::Vertex vertex) const { return sets_[set_of_[vertex]]; }

 private:
  using SetId = Id<struct SetTag>;
  class Pool;

  IdVector<SetId, TerminalSet> sets_;
  std::vector<SetId> set_of_;
};

}  // namespace gramprobe
