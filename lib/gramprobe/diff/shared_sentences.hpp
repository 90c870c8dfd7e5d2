/// Sentences near a change, with what each grammar makes of them. Changed trees and new ambiguities show
/// here.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// The other grammar's tokens for a sentence of `version`, if there is one for each.
[[nodiscard]] std::optional<Sentence> counterpart_of(const GrammarPair& pair, Version version, Tokens tokens);

/// The other grammar's trees, up to two, for a sentence of `version`. Only those that precedence leaves
/// count.
[[nodiscard]] ParseResult parse_counterpart(const GrammarPair& pair, Version version, Nonterminal start,
                                            Tokens tokens, Budget& budget);

/// Visits short sentences through some useful productions, until the budget is spent.
void visit_sentences_through(const Sets& sets, std::span<const Production> suspects, Budget& budget,
                             const std::function<void(Nonterminal start, Tokens)>& visit);

}  // namespace gramprobe::diff
