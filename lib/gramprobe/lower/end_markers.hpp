/// Taking `$` and `EOF` off right-hand sides, without changing the sentences or their trees.
///
/// The marker matches nothing, and only at the end of the input. Last in the start rule it can just go. In
///
///     file -> line file | ε        line -> x NL | x EOF
///
/// it cannot, or `x x` would be a file. So `line` is split: one copy never meets the end, and another always
/// does and is followed only by copies that match nothing. This is the product with a two-state automaton,
/// built only where it is needed. Time: linear in the result.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/lower/size_limit.hpp"

namespace gramprobe {

/// Before, `kEndOfInput` may stand anywhere in a right-hand side; afterwards, nowhere. Returns what each
/// production was made from, or nothing if there was no marker.
IdVector<Production, Production> remove_end_markers(GrammarParts& parts, SizeLimit& limit,
                                                    Diagnostics& diagnostics);

}  // namespace gramprobe
