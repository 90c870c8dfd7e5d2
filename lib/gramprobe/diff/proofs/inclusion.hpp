/// Proving that one grammar has all the sentences of another, by induction on their trees.
///
/// Suppose that each rule has no sentence that its namesake lacks. To check that for one rule, its
/// alternatives are fed to the namesake's `Residuals`, with the rules inside them read as their own
/// namesakes. A rule that the automaton cannot read whole is opened, and its alternatives are fed in turn,
/// once for each state. So inlining, factoring, the shape of EBNF and the direction of a list make no
/// difference.
///
/// A supposition that fails is dropped, and the rules that relied on it are checked again with that rule
/// open. Those that are left hold: a smallest tree that broke one would have a smaller subtree that broke
/// another. A failure that climbs to the start rule is a sentence that only one grammar has, however long it
/// is.
///
/// For a regular grammar on the automaton's side this is a decision procedure. In general stacks grow without
/// end, and the budget stops the search.
#pragma once

#include <optional>

#include "gramprobe/diff/proofs/merged_grammar.hpp"

namespace gramprobe::diff {

struct Attempt {
  bool is_proved = false;
  std::optional<Sentence> counterexample{};  ///< In letters.
};

[[nodiscard]] Attempt prove_inclusion(const MergedGrammar& merged, Version version, const Claim& claim,
                                      Budget& budget);

/// "The second has every sentence of the first."
using Supposition = std::pair<Nonterminal, Nonterminal>;

/// For each of `doubted`, whether it holds provided that all of `supposed` do in the smaller trees.
[[nodiscard]] std::vector<bool> check_one_by_one(const Grammar& merged, std::span<const Supposition> supposed,
                                                 std::span<const Supposition> doubted, Budget& budget);

}  // namespace gramprobe::diff
