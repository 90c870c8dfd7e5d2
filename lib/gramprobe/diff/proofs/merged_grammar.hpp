/// Both grammars as one, over `Letter`s, in which nonterminals that are built alike are merged.
///
/// `L -> a L | b` and `M -> b | a M` become one rule, and need no further proof. This is partition
/// refinement: without the productions that derive nothing, all nonterminals start in one class, and a class
/// is split while its members differ in their sets of productions, read over the classes. Only the users of a
/// nonterminal that moved are looked at again, so a long chain of rules costs linear time.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// "Each sentence of `start` is one of some of `rivals`", in the nonterminals of the merged grammar.
struct Claim {
  Nonterminal own_start{};  ///< In its own grammar.
  Nonterminal start{};
  std::vector<Nonterminal> rivals{};
};

struct MergedGrammar {
  /// Terminal n is letter n - 1. A nonterminal has only productive productions, and so perhaps none.
  Grammar grammar;
  Both<IdVector<Nonterminal, Nonterminal>> classes{};  ///< What each side's own nonterminals have become.
  Both<std::vector<Claim>> claims{};

  /// For a nonterminal of one side, those of the other that may have all its sentences.
  Both<IdVector<Nonterminal, std::vector<Nonterminal>>> guesses{};
};

/// The tokens of `pair` must be paired exactly. Nothing if the budget runs out.
[[nodiscard]] std::optional<MergedGrammar> merge_grammars(const GrammarPair& pair, Budget& budget);

}  // namespace gramprobe::diff
