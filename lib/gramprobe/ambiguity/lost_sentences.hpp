/// Sentences of a grammar that Bison's parser rejects.
///
/// Settling a conflict takes an action from the parser. If the conflict was an ambiguity, the sentence has
/// another tree and nothing is lost; if it only needed more lookahead, valid input becomes a syntax error.
/// A search from each dropped action (move_search.hpp) tells the two apart. It uses no seed, and finding none
/// proves nothing.
#pragma once

#include <span>
#include <vector>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/analysis/lr/table.hpp"

namespace gramprobe::ambiguity {

/// An action that the parser never takes on a token, with all states that drop it for the same reason.
struct DroppedAction {
  Production production{};  ///< The reduction that is dropped, or that a shift is dropped for.
  Terminal token{};
  bool is_shift = false;
  bool is_declared = false;  ///< By precedence, and not by Bison's default.
  std::vector<LrState> states{};
};

/// Those by default come first. Each production has its first before any has a second, so that a search which
/// is cut short has seen most. A GLR parser drops only what precedence removes.
[[nodiscard]] std::vector<DroppedAction> dropped_actions(const LrTable& table);

/// From the terms of the marked grammar (lower/marked_grammar.hpp) to those of the flat one.
[[nodiscard]] LostSentence flat_loss(const Grammar& flat, LostSentence marked);

/// At most one for each action, in their order. `table` is that of the marked grammar of `sets`, and `budget`
/// must be limited.
[[nodiscard]] std::vector<LostSentence> losses_of(const Sets& sets, const LrTable& table,
                                                  std::span<const DroppedAction> actions, Budget& budget);

/// One for each production that loses sentences; shortest first.
[[nodiscard]] std::vector<LostSentence> find_lost_sentences(const Sets& sets, const LrTable& table,
                                                            const Effort& effort);

}  // namespace gramprobe::ambiguity
