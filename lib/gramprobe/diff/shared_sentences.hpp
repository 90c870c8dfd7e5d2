/// Sentences near a change, with what each grammar makes of them. Changed trees and new ambiguities show
/// here.
#pragma once

#include <functional>

#include "gramprobe/diff/pairing/grammar_pair.hpp"

namespace gramprobe::diff {

/// The other grammar's trees, up to two, for a sentence of `version`. Only those that precedence leaves
/// count.
[[nodiscard]] ParseResult parse_counterpart(const GrammarPair& pair, Version version, Nonterminal start,
                                            Tokens tokens, Budget& budget);

/// Visits short sentences through the changed productions of `version`, until the budget is spent.
void visit_near_changes(const GrammarPair& pair, Version version, Budget& budget,
                        const std::function<void(Nonterminal start, Tokens)>& visit);

}  // namespace gramprobe::diff
