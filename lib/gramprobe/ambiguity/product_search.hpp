/// Searching the `ProductParser` outward from conflicts, for a pair that meets: a unifying counterexample.
///
/// In order of the least length that a sentence through a pair can have, this is A*: the first meeting is a
/// shortest witness, and until then every shorter length is cleared. In order of how many choices led to a
/// pair, it reaches long witnesses in which most moves are forced.
#pragma once

#include "gramprobe/ambiguity/method.hpp"
#include "gramprobe/ambiguity/product_parser.hpp"

namespace gramprobe::ambiguity {

/// One search from all conflicts, by length.
[[nodiscard]] MethodPtr search_shortest_meeting(const ProductTables& tables, std::size_t memory_bytes);

/// A search for each conflict in turn, and again with more steps, so that a hard one hides no other.
[[nodiscard]] MethodPtr search_each_conflict(const ProductTables& tables, std::size_t memory_bytes);

}  // namespace gramprobe::ambiguity
