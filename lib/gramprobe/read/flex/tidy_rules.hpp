/// Passes over the token rules of a Flex file, once all are known.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe::flex {

/// Flex's default rule copies a character that nothing matches to the output, and goes on.
void skip_unmatched(const std::vector<std::string>& modes, std::vector<TokenRule>& rules);

/// The usual last rule, `. { yyerror(...); }`, says no more than that nothing matches.
void drop_needless_errors(std::vector<TokenRule>& rules);

/// Start conditions that are left only by returning a token, and return one only on leaving, collect that
/// token piece by piece, as is usual for strings. The pieces are then part of the token, and not skipped
/// text.
void join_pieces(std::vector<TokenRule>& rules);

/// Swaps the names of `INITIAL` and `mode`, since a scanner starts in the mode called "".
void start_in(const std::string& mode, LexicalSyntax& lexical);

}  // namespace gramprobe::flex
