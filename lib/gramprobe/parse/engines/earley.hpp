/// Earley's parser, for any grammar.
///
/// Three refinements make it fast. One token of lookahead keeps dead items out. Nullable symbols are stepped
/// over at once (Aycock and Horspool). A chain of rules that can only end together is ended in one step
/// (Leo), so right recursion, and with it every EBNF loop, is linear. If a set gets crowded all the same,
/// it starts again and merges the entries that have one future (call_merger.hpp).
///
/// Of five Earley variants, only this one builds trees, and it is the judge of what is valid. For speed it
/// fills one chart in place, from left to right. The others each need what that rules out: to go back
/// (prefix_parser.hpp), to take items by cost (edit_chart.hpp), to share sets between inputs
/// (prefix_automaton.hpp), or to choose the tokens itself (enumerator.hpp).
///
/// Time: O(n) on LR(k) grammars, O(n²) on unambiguous ones, O(n³) at worst.
#pragma once

#include <optional>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/parse/engines/result.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class EarleyParser {
 public:
  /// Merging from the start gives the same answers, and lets a test reach it with short inputs.
  enum class Merges : bool { WhenCrowded, Always };

  /// Keeps a reference to `sets`.
  explicit EarleyParser(const Sets& sets, Merges merges = Merges::WhenCrowded);

  /// `start` may be any nonterminal. A step of the budget is one item, about ten nanoseconds.
  [[nodiscard]] ParseResult parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const;

  /// With no limit on steps, for short inputs.
  [[nodiscard]] bool accepts(Nonterminal start, Tokens tokens) const;

  /// What the chart needs to know about an item.
  struct ItemFacts {
    const TerminalSet* first = nullptr;
    bool is_nullable = false;
    bool is_finished = false;  ///< The rest of the item can match nothing but ε.
  };

 private:
  const Sets& sets_;
  Merges merges_;
  IdVector<Item, ItemFacts> facts_;
  IdVector<Nonterminal, std::optional<Item>> other_empty_tree_;
};

}  // namespace gramprobe
