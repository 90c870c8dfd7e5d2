/// Proving conflicts harmless, by following all twins from them to their end.
///
/// First by tokens alone: if no twins survive k shifts, k tokens of lookahead settle the conflict, which is
/// the definition of LR(k). Then without a bound, on ever more of the stacks' tops. That is a noncanonical
/// test in the manner of Schmitz's: it looks past whole phrases, so it proves grammars that no k is enough
/// for. Both see more twins than there are, never fewer. Each attempt ends, since its twins are finitely
/// many.
#pragma once

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/ambiguity/product_parser.hpp"

namespace gramprobe::ambiguity {

[[nodiscard]] MethodPtr prove_by_product(const ProductTables& tables, std::size_t memory_bytes);

}  // namespace gramprobe::ambiguity
