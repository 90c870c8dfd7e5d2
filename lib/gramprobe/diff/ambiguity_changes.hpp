/// The ambiguities that only one of two grammars has.
///
/// A search finds some causes and not others, so two lists prove nothing. A cause counts as new, or gone,
/// only if the other grammar lacks the rules behind it, has no two trees for its sentence, and shows no such
/// cause to a search of just those rules.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/diff/diff.hpp"
#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

[[nodiscard]] FindingChanges find_ambiguity_changes(const GrammarPair& pair, const Effort& effort);

/// Witnesses among the short sentences through some useful productions, but those that `is_known`. A grammar
/// with many ambiguities hides one more from the general search, so changed productions get this one.
[[nodiscard]] std::vector<AmbiguityWitness> witnesses_through(
    const Sets& sets, const DeclaredPrecedence& precedence, std::span<const Production> productions,
    const Effort& effort, const std::function<bool(Nonterminal start, Tokens, Budget&)>& is_known = {});

}  // namespace gramprobe::diff
