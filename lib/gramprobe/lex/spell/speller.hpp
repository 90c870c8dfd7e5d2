/// From tokens to text that scans back to exactly those tokens.
///
/// A greedy pass takes a lexeme for each token, with a separator where its `Boundary` asks for one. That
/// nearly always works. If not (a mode must be entered by skipped text, or an earlier lexeme was a bad
/// choice), a best-first search goes through pairs of position and boundary, each once, within a budget that
/// is linear in the number of tokens.
#pragma once

#include <functional>
#include <string>

#include "gramprobe/lex/spell/piece_chooser.hpp"

namespace gramprobe {

/// Whether the text that was just written scans back.
using SpellingCheck = std::function<bool()>;

/// Replaces `text`. False if no spelling was found. `scans_back` is asked only where the pieces are no proof.
[[nodiscard]] bool spell_tokens(const TokenMachine& machine, const LexemeBook& book,
                                const SpellingOrder& order, const SpellingCheck& scans_back,
                                std::string& text);

}  // namespace gramprobe
