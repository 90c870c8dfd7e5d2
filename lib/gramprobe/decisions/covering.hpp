/// Proving that some alternatives match all the input of another, by induction on its trees.
///
/// The claim is "every sentence of this stack of symbols is a sentence of one of those stacks". The first
/// symbol is read off both sides, whole if the others can begin with it, and otherwise it is opened and each
/// of its productions is a claim of its own. For `call ';'` against `expr ';'`, `call` is opened, and its
/// tokens lead both sides to the same stack. A claim that comes back holds, since its tree has shrunk on the
/// way.
///
/// Inclusion is undecidable, so no proof means nothing. The budget and a limit on depth end the search.
#pragma once

#include <span>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe {

/// The proof opens no nonterminal of `covers` that `is_sealed`.
[[nodiscard]] bool prove_covered(const Sets& sets, Production covered, std::span<const Production> covers,
                                 const IdVector<Nonterminal, bool>& is_sealed, Budget& budget);

}  // namespace gramprobe
