/// The tokens of an ANTLR grammar, in ANTLR's order of priority:
///
/// 1. literals of parser rules that no lexer rule is another name for;
/// 2. the lexer rules;
/// 3. tokens that parser rules use and no lexer rule gives. Only actions could make those.
///    If `tokens {}` lists one, or there are no lexer rules, it is spelled as its name; it comes last so as
///    to take no text from a real token. No text scans to any other.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/antlr/file.hpp"

namespace gramprobe::antlr {

/// Fills in `syntax.tokens` and `syntax.lexical`. `file` holds all that was imported, and `syntax.rules` is
/// done.
void add_tokens(const GrammarFile& file, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe::antlr
