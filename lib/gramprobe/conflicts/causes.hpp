/// The cause of each LL(1) conflict, and the lookahead that settles it.
///
/// Left recursion and common prefixes are read off the grammar. For the rest, one search tries to show that
/// some number of tokens decides, and another that none does. All conflicts get a little of the budget before
/// any gets more, so one hard decision cannot starve the others.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/ll/lookahead_search.hpp"
#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/conflicts/counterexample.hpp"

namespace gramprobe {

/// Where several apply, the first is the cause.
enum class Cause : std::uint8_t {
  LeftRecursion,
  Ambiguity,     ///< A sentence has two trees that part in this cell.
  CommonPrefix,  ///< Two of the alternatives are written with the same first symbol.
  Lookahead,     ///< Some fixed number of tokens decides.
  Unbounded,     ///< No fixed number does.
  Undecided,
};

[[nodiscard]] std::string_view name_of(Cause cause);

struct Conflict {
  Cell cell{};
  Cause cause = Cause::Undecided;

  /// The least number of tokens that decides, if one was found: with the parser's stack, and without it.
  std::optional<std::size_t> k{};
  std::optional<std::size_t> strong_k{};

  /// The longest lookahead that two alternatives were seen to share on one stack.
  Sentence shared{};

  /// Either proves that no k decides. `recursion` is an index into `find_left_recursion`.
  std::shared_ptr<const Counterexample> proof{};
  std::optional<std::size_t> recursion{};

  /// The most tokens that are known to be too few, up to `kLookaheadLimit`.
  [[nodiscard]] std::size_t too_few() const;
  [[nodiscard]] bool is_settled_by(std::size_t tokens) const { return k && *k <= tokens; }
};

/// One for each of `cells`, which are conflicts of the grammar's own table, in its order. Whether `first_k`
/// tokens are enough is asked first.
[[nodiscard]] std::vector<Conflict> find_causes(const Sets& sets, const LlTable& table,
                                                std::span<const Cell> cells, const Effort& effort,
                                                std::size_t first_k = 1);

/// The greatest `k` or `strong_k` of the conflicts, and 1 for none; nothing if one of them lacks it.
[[nodiscard]] std::optional<std::size_t> enough_for_all(std::span<const Conflict> conflicts,
                                                        std::optional<std::size_t> Conflict::*which);

/// The cell without the alternatives that the user's resolvers settle before the others are tried.
[[nodiscard]] Cell contested_part(const Grammar& grammar, Cell cell);

/// The longest run of symbols that two of the cell's alternatives begin with.
[[nodiscard]] Symbols common_prefix(const Grammar& grammar, const Cell& cell);

}  // namespace gramprobe
