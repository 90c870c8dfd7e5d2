/// Earley's parser with a price on edits (Aho and Peterson): the cheapest way to make tokens a sentence.
///
/// Before a terminal, an item may pay 1 to insert it, to put it in place of the next token, or to delete
/// that token; so `( 1 + )` costs 1. Unlike the other Earley variants, it takes items cheapest first, which
/// proves a repair least, and drops them once they cannot stay within the allowance. With a good lower bound
/// on the edits to come, edits are tried only near errors and the time is that of a parse. Without one it is
/// O(n³) at worst.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe {

struct TokenEdit {
  enum class Kind : std::uint8_t { Insert, Delete, Replace };

  Kind kind = Kind::Insert;
  std::size_t position = 0;  ///< In the original tokens. An insertion goes before it.
  Terminal token{};          ///< What is inserted, or put in place.
};

[[nodiscard]] std::string_view name_of(TokenEdit::Kind kind);

struct EditAllowance {
  static constexpr std::size_t kLimit = 30'000;  ///< Two costs of this many edits must add up within 32 bits.

  std::size_t most = 0;      ///< Not above `kLimit`.
  std::size_t earliest = 0;  ///< No edit is tried before this position.

  /// For each position and two past the last token: so many edits at least are needed from there on.
  std::span<const std::uint32_t> still_needed{};
};

/// The fewest edits within the allowance, in order; nothing if there are none, or if the budget ran out. A
/// chart that outgrows its memory uses up the budget.
[[nodiscard]] std::optional<std::vector<TokenEdit>> cheapest_edits(const Sets& sets, Tokens tokens,
                                                                   const EditAllowance& allowance,
                                                                   Budget& budget);

}  // namespace gramprobe
