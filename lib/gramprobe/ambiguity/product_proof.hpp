/// Proving conflicts harmless, by following every pair of the `ProductParser` from them to its end.
///
/// First by tokens alone. In `S -> A x y | B x z`, `A -> a`, `B -> a`, no pair survives two shifts, and that
/// is the definition of LR(2). Then without a bound, on ever more of the stacks' tops. That is a noncanonical
/// test in the manner of Schmitz's: it looks past whole phrases, so it proves grammars that no k is enough
/// for. Both see more pairs than there are, never fewer, and end because they see finitely many.
#pragma once

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/ambiguity/product_parser.hpp"

namespace gramprobe::ambiguity {

[[nodiscard]] MethodPtr prove_by_product(const ProductTables& tables, std::size_t memory_bytes);

}  // namespace gramprobe::ambiguity
