/// A grammar whose trees are some of another's, one for one.
///
/// Precedence declarations become plain rules this way: `E` is split into *variants*, such as "an E that may
/// stand to the right of `*`", each with the alternatives that are allowed there. Every engine and analysis
/// then honours the declarations without knowing of them.
#pragma once

#include <cstdint>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

/// Terminals, start rules and nonterminals keep their ids; further variants come after them.
struct Refinement {
  Grammar grammar;
  IdVector<Production, Production> origins;

  /// The same tree in the original grammar.
  [[nodiscard]] Derivation original(DerivationView derivation) const;
};

using Variant = Id<struct VariantTag>;

/// A refinement while it is being worked out.
struct VariantDraft {
  struct Alternative {
    Production origin{};
    std::vector<Variant> children{};  ///< One for each nonterminal of the origin.
    std::uint32_t mark = 0;           ///< Alternatives with different marks are never merged.
  };

  IdVector<Variant, Nonterminal> origins{};
  IdVector<Variant, std::vector<Alternative>> alternatives{};
  std::vector<Variant> starts{};

  /// What one alternative costs. It weighs memory as much as time.
  [[nodiscard]] static std::uint64_t steps_for(std::size_t symbols) { return 100 + 10 * symbols; }
};

/// Drops what is in no tree, and merges variants that have the same trees by the same alternatives. It takes
/// a pass for each level at which variants differ. The result is of no use if the budget ran out.
[[nodiscard]] VariantDraft minimised(VariantDraft draft, Budget& budget);

[[nodiscard]] Refinement refinement_from(const Grammar& grammar, const VariantDraft& draft);

}  // namespace gramprobe
