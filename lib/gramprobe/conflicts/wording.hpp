/// A conflict in terms of the user's own rules, `?`, `*` and `|`: what clashes, and the inputs that show it.
#pragma once

#include <string>

#include "gramprobe/conflicts/cell_witness.hpp"
#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// An alternative as the title of a row: `a b`, or "(leave it out)" for the ε that nobody wrote.
[[nodiscard]] std::string choice_title(const Grammar& grammar, Production production);

/// "a parser that always takes `a b`".
[[nodiscard]] std::string parser_that_takes(const Grammar& grammar, Production production);

/// A sentence for each choice of the witness.
[[nodiscard]] Note sentences_note(const Language& language, const CellWitness& witness);

/// An `ll1-conflict` with its labels and sentences, and the chains of rules that bring the token there.
/// The chains into the alternatives are left out where they have the token from a `common_prefix`.
[[nodiscard]] Diagnostic describe_conflict(const Language& language, const ConflictGroup& group,
                                           const CellWitness& witness, Symbols common_prefix);

}  // namespace gramprobe
