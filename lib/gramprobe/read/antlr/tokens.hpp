/// The tokens of an ANTLR grammar, in ANTLR's order of priority:
///
/// 1. literals of parser rules that no lexer rule is another name for;
/// 2. the lexer rules;
/// 3. tokens that parser rules use and no lexer rule gives. Only actions could make those.
///    If there are no lexer rules, each is spelled as its name; otherwise no text scans to it.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/antlr/file.hpp"

namespace gramprobe::antlr {

/// Fills in `syntax.tokens` and `syntax.lexical`. `file` holds all that was imported, and `syntax.rules` is
/// done.
void add_tokens(const GrammarFile& file, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe::antlr
