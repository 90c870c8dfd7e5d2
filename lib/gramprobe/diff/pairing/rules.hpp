/// Which rule of one grammar is which of the other, and which alternatives changed.
///
/// Rules are paired by name, then by a name that differs only in case and punctuation, then by shape. These
/// are guesses: they guide the search, place the blame and suggest what to prove, but no verdict rests on
/// them. The pairing of start rules is the exception, since it says what is compared. Time: O(|G| log |G|).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/diff/pairing/tokens.hpp"

namespace gramprobe::diff {

/// What one grammar has to do with the other.
struct RuleChanges {
  IdVector<Nonterminal, std::optional<Nonterminal>> counterparts{};

  /// Nonterminals of the two grammars with equal numbers may well have the same sentences.
  IdVector<Nonterminal, std::uint64_t> kinships{};

  /// The counterpart of its rule has no such alternative.
  IdVector<Production, bool> is_changed{};

  /// The useful productions that changed, in their symbols or in their precedence.
  std::vector<Production> suspects{};

  /// For each start rule, the other grammar's start rule of that name; if there is none, all of them.
  IdVector<Nonterminal, std::vector<Nonterminal>> rival_starts{};
  IdVector<Nonterminal, bool> is_paired_start{};
};

[[nodiscard]] Both<RuleChanges> pair_rules(const Sides& sides, const TokenPairing& tokens);

}  // namespace gramprobe::diff
