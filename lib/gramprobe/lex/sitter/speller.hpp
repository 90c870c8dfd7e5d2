/// From tokens to a text that tree-sitter's lexer reads as those tokens.
///
/// The usual speller keeps every longer match away, of whatever token. Here most tokens do not compete, and
/// some, such as the inside of a string, match nearly anything. So this one asks the lexer. As that looks
/// only forwards, the text is written from its end: each lexeme is tried before the text that will follow it,
/// in the context that it will have. Time: linear.
#pragma once

#include <string>

#include "gramprobe/lex/sitter/reader.hpp"
#include "gramprobe/lex/spell/piece_chooser.hpp"

namespace gramprobe::sitter {

/// Replaces `text`. On success it has been scanned back.
[[nodiscard]] bool spell(Reader& reader, const TokenMachine& machine, const LexemeBook& book,
                         const SpellingOrder& order, std::string& text);

}  // namespace gramprobe::sitter
