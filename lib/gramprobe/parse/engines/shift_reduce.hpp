/// The parser that Bison would generate, without error recovery.
///
/// It never backtracks, so where the table had conflicts it can reject a sentence of the grammar. If its
/// choices make it reduce, or shift the end of the input, for ever, it gives up. Under `%glr-parser` an input
/// that meets a conflict goes to glr.hpp instead. Time: O(n).
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/parse/engines/result.hpp"

namespace gramprobe {

struct ShiftReduceResult : ParseResult {
  bool is_nonassoc_error = false;

  /// Of a GLR parser that was asked for a tree: `%dprec` and `%merge` leave a choice between two.
  bool is_unsettled = false;

  /// An alternative of such a choice, in the table's grammar, if Bison's parser meets that choice in whatever
  /// order it finds the trees. It then stops with "syntax is ambiguous".
  std::optional<Production> stops_at{};
};

/// `start` must be a start rule. A rejection has a position and, unless only the verdict is wanted, the
/// tokens that the parser would have shifted there.
[[nodiscard]] ShiftReduceResult shift_reduce_parse(const LrTable& table, Nonterminal start, Tokens tokens,
                                                   Want want, Budget& budget);

/// The automaton's `end()` past the last token. Nothing for a token that no input may hold.
[[nodiscard]] std::optional<Terminal> lookahead_at(const LrAutomaton& automaton, Tokens tokens,
                                                   std::size_t position);

/// Those of `kEndOfInput` and the tokens that an input may hold, ascending. For the first, `fits` is given
/// the automaton's `end()`.
[[nodiscard]] std::vector<Terminal> tokens_that_fit(const LrAutomaton& automaton,
                                                    const std::function<bool(Terminal)>& fits);

/// So many moves in a row that read no input are taken for a loop.
[[nodiscard]] std::size_t most_idle_moves(const Grammar& grammar);
inline constexpr std::string_view kReadsNothing = "it went on without reading a token";

/// The derivation of a whole tree whose productions are given in the order of their reductions.
[[nodiscard]] Derivation derivation_from_reductions(const Grammar& grammar,
                                                    std::span<const Production> reductions);

}  // namespace gramprobe
