/// From tokens to text that scans back to exactly those tokens.
///
/// A greedy pass takes a lexeme for each token, with a separator where its `Boundary` asks for one. That
/// nearly always works. If not (a mode must be entered by skipped text, or an earlier lexeme was a bad
/// choice), a best-first search goes through pairs of position and boundary, each once, within a budget that
/// is linear in the number of tokens.
#pragma once

#include <string>

#include "gramprobe/lex/scan/scanner.hpp"
#include "gramprobe/lex/spell/piece_chooser.hpp"

namespace gramprobe {

/// Replaces `text`. False if no spelling was found.
[[nodiscard]] bool spell_tokens(const TokenMachine& machine, const Scanner& scanner, const LexemeBook& book,
                                const SpellingOrder& order, std::string& text);

}  // namespace gramprobe
