/// The grammar that ANTLR's parser runs, and the order in which it tries each decision's alternatives.
///
/// A *decision* is a nonterminal with several productions. ANTLR turns left recursion into a loop:
///
///     e -> e '*' e | '-' e | n      becomes      e     -> '-' e e#ops | n e#ops
///                                                e#ops -> '*' e e#ops | ε
///
/// Each call of `e` has a *level*, and its *operator loop* takes only operators of that level or higher.
/// Levels choose among trees and lose no sentence, so they stand beside the grammar and not in it.
/// Symbols and productions keep their ids; the loops and their ε come after them. Time: that of `Sets`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/analysis/ll/table.hpp"

namespace gramprobe {

class AntlrRewrite {
 public:
  /// Keeps a reference to `written`. Throws `LimitError` if the sets or the table pass their limits.
  explicit AntlrRewrite(const Grammar& written);

  [[nodiscard]] const Grammar& written() const { return written_; }
  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] const Sets& sets() const { return sets_; }
  [[nodiscard]] const LlTable& table() const { return table_; }

  [[nodiscard]] bool is_operator_loop(Symbol symbol) const {
    return symbol.is_nonterminal() && symbol.nonterminal().index() >= written_.nonterminals().size();
  }

  /// False for the ε of an operator loop.
  [[nodiscard]] bool is_written(Production production) const {
    return production.index() < written_.productions().size();
  }

  /// Of two productions of one decision. The order is that of the source, except that a lazy construct tries
  /// its ε first, and an operator loop tries binary operators before suffixes.
  [[nodiscard]] bool is_tried_before(Production left, Production right) const;

  /// The highest level of a call that may take the production.
  [[nodiscard]] std::uint32_t level_of(Production production) const;

  /// The level of the call that stands after an item's position.
  [[nodiscard]] std::uint32_t call_level(Item item) const { return call_levels_[item]; }

  /// Replaces `choices` by the productions that one token of lookahead leaves, in the order of trying.
  void choices_for(Nonterminal decision, std::uint32_t level, Terminal token,
                   std::vector<Production>& choices) const;

  /// The same tree in the written grammar, where operators stand above their first operands. Time: linear.
  [[nodiscard]] Derivation as_written(DerivationView derivation) const;

  /// "stat", "stat: ('else' stat)?" or "e: operators".
  [[nodiscard]] std::string name_of_decision(Nonterminal decision) const;

 private:
  [[nodiscard]] bool can_follow_whole_call(Nonterminal loop, Terminal token) const;

  const Grammar& written_;
  Grammar grammar_;
  Sets sets_;
  LlTable table_;
  IdVector<Item, std::uint32_t> call_levels_;
  IdVector<Production, std::uint8_t> turns_;  ///< Lower ones are tried first.

  /// For an operator loop: by token, whether it can come after a use of the rule that is no last operand.
  IdVector<Nonterminal, std::vector<bool>> outer_follow_;
};

}  // namespace gramprobe
