/// Naming the cause of a difference.
///
/// The other grammar reads a sentence up to some token, so what it lacks is near there. The blame goes to the
/// changed alternative of the sentence's tree that is nearest to that token, or to the first token that the
/// other scanner reads in another way. Time: linear in the tree.
#pragma once

#include <string_view>

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// The `rule` of a cause that lies in skipped text without a name, comments too. Baselines store it.
inline constexpr std::string_view kSkippedText = "white space";

/// The changed alternatives that are not known to be harmless, as most are after a change of notation. A rule
/// is cleared if its counterpart derives all that it does, taking on trust that the rules inside are fine;
/// one without a counterpart, with the rules that use it. The budget is fixed, and no verdict rests on it.
using HarmfulChanges = IdVector<Production, bool>;
[[nodiscard]] HarmfulChanges find_harmful_changes(const GrammarPair& pair, Version version);

/// The node whose own right-hand side has the token at `position`; at the end, the last token.
[[nodiscard]] std::optional<std::size_t> owner_of(const Grammar& grammar, const Difference& difference);

/// Where in the text the token at `position` begins, or else where scanning ended.
[[nodiscard]] std::size_t offset_of(std::size_t position, const ScannedText& scan, std::string_view text);

/// For a sentence of `version`, with its derivation and position.
[[nodiscard]] DifferenceCause blame_rule(const GrammarPair& pair, Version version,
                                         const HarmfulChanges& harmful, const Difference& difference);
[[nodiscard]] DifferenceCause blame_precedence(const GrammarPair& pair, Version version,
                                               const Difference& difference);
[[nodiscard]] DifferenceCause blame_start(const GrammarPair& pair, Version version, Nonterminal start);

/// Nothing if each token of one scan is the partner of the other's, in the same place.
[[nodiscard]] std::optional<DifferenceCause> blame_token(const GrammarPair& pair, Version version,
                                                         std::string_view text,
                                                         const Both<ScannedText>& scans);

/// For a character-level grammar that stops at `offset`. Nothing unless our own scanner skips the text there.
[[nodiscard]] std::optional<DifferenceCause> blame_skipping(const Side& own, std::string_view text,
                                                            const ScannedText& scan, std::size_t offset);

/// Whether the sentence takes an alternative that the other grammar lacks.
[[nodiscard]] bool takes_a_change(const GrammarPair& pair, Version version, DerivationView derivation);

}  // namespace gramprobe::diff
