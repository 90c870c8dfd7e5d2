/// Lowering: from the EBNF tree to the flat grammar.
///
/// Each `?`, `*`, group and set becomes a helper, in a way that keeps the number of trees of every sentence
/// and adds no LL(1) conflict: `x{2,4}` is `x x (x (x)?)?`, not `x x x? x?`. Plain BNF comes out as written.
/// The exceptions are `A - B` and pgen's rules, which become deterministic automata and so have one tree for
/// each string of symbols. Time: about linear in the result, whose size is limited (size_limit.hpp).
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// Throws `LimitError` if there is no rule, if a start is no rule, or past the limit. Spans may be missing,
/// so a tree that a program has edited can be lowered too.
[[nodiscard]] Grammar lower(const Syntax& syntax, Diagnostics& diagnostics);
[[nodiscard]] Grammar lower(const Syntax& syntax);

/// For showing only: `$` and `EOF` stay where they are, as a second and last terminal of kind End.
[[nodiscard]] Grammar lower_as_written(const Syntax& syntax);

}  // namespace gramprobe
