/// Proving two languages equal by walking their `Residuals` in step.
///
/// Two residuals are equal if both accept or neither does, and they are equal after every letter. Pairs that
/// were met before may be assumed, which decides regular and finite languages (Hopcroft and Karp). Nesting
/// makes new pairs for ever, so long stacks are cut, after Korenjak and Hopcroft: if a shortest word of `u`
/// leaves `γ` of `v`, then `u α = v β` follows from `u γ = v` and `α = γ β`. That needs no correspondence
/// between the rules.
///
/// A cut is always sound. For simple grammars (LL(1) without ε) it loses nothing either, and the pairs are
/// finitely many, so this decides them. Elsewhere a cut can fail between equal languages; it is then banned,
/// and the walk starts again.
#pragma once

#include "gramprobe/diff/proofs/inclusion.hpp"

namespace gramprobe::diff {

/// A counterexample belongs to one of the two, and not to the other.
[[nodiscard]] Attempt prove_equality(const Grammar& merged, const Both<Nonterminal>& starts, Budget& budget);

}  // namespace gramprobe::diff
