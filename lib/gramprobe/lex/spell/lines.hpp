/// From tokens to text, where indentation makes some of them: the reverse of `Indenter`.
#pragma once

#include <string>

#include "gramprobe/lex/spell/piece_chooser.hpp"

namespace gramprobe {

/// Spells each line by itself, and indents it. Replaces `text`, which the caller must scan to be sure of it.
[[nodiscard]] bool spell_lines(const TokenMachine& machine, const LexemeBook& book,
                               const SpellingOrder& order, std::string& text);

}  // namespace gramprobe
