/// Conflicts and ambiguities that only one of the grammars has.
///
/// A finding is not new merely because a rule was renamed or an alternative reworded, nor because a search
/// happened to miss it on the other side. A conflict is new if its rule had fewer clashes on each of its
/// tokens. An ambiguity is new if the old grammar does not give its sentence two trees.
#pragma once

#include "gramprobe/diff/diff.hpp"
#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

[[nodiscard]] FindingChanges find_conflict_changes(const GrammarPair& pair, const Effort& effort);
[[nodiscard]] FindingChanges find_ambiguity_changes(const GrammarPair& pair, const Effort& effort);

}  // namespace gramprobe::diff
