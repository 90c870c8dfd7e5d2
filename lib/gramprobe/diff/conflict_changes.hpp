/// The LL(1) conflicts that only one of two grammars has. The cells of both tables are counted, so no search
/// decides what is new.
#pragma once

#include "gramprobe/diff/diff.hpp"
#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

[[nodiscard]] FindingChanges find_conflict_changes(const GrammarPair& pair, const Effort& effort);

}  // namespace gramprobe::diff
