/// The parser that Bison would generate, without error recovery.
///
/// It never backtracks, so where the table had conflicts it can reject a sentence of the grammar. If its
/// choices make it reduce for ever without reading, it gives up. Time: O(n).
#pragma once

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/parse/engines/result.hpp"

namespace gramprobe {

struct ShiftReduceResult : ParseResult {
  bool is_nonassoc_error = false;
};

/// `start` must be a start rule. A rejection has a position, but no expected tokens.
[[nodiscard]] ShiftReduceResult shift_reduce_parse(const LrTable& table, Nonterminal start, Tokens tokens,
                                                   Want want, Budget& budget);

/// The derivation of a whole tree whose productions are given in the order of their reductions.
[[nodiscard]] Derivation derivation_from_reductions(const Grammar& grammar,
                                                    std::span<const Production> reductions);

}  // namespace gramprobe
