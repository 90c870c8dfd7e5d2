/// Left recursion and cycles, each with a loop that shows it.
///
/// A is left-recursive if it derives `A …`, and on a cycle if it derives just `A`. Both are cycles in a graph
/// whose edges are items with only nullable symbols to the left (or to both sides). Only useful productions
/// count. Time: O(|G|).
#pragma once

#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

/// The *calls*, which are the items that stand before a nonterminal, in useful productions.
[[nodiscard]] std::vector<Item> useful_calls(const Sets& sets);

/// Edge i leads from the nonterminal of `calls[i]` to the one that it calls.
[[nodiscard]] Digraph call_graph(const Grammar& grammar, const std::vector<Item>& calls);

/// Nonterminals that all lead to each other.
struct Recursion {
  std::vector<Nonterminal> members{};  ///< Ascending.

  /// Every item that leads from a member to a member.
  std::vector<Item> steps{};

  /// A shortest way from the first member back to it: each item stands before the next one's nonterminal.
  std::vector<Item> loop{};
};

/// In the order of their first members.
[[nodiscard]] std::vector<Recursion> find_left_recursion(const Sets& sets);
[[nodiscard]] std::vector<Recursion> find_cycles(const Sets& sets);

/// True for a `*` over something nullable, which is left-recursive only in the flat grammar.
[[nodiscard]] bool is_empty_round(const Grammar& grammar, const Recursion& recursion);

}  // namespace gramprobe
