/// Textbook notation: plain BNF as books, slides and students write it.
///
///     E  -> T E'            <expr> ::= <term> "+" <expr>         S->aSb|e
///     E' -> + T E' | ε               | <term>
///
/// There is no standard, so the file's own habits decide what is doubtful, and each guess is reported. Three
/// passes: lines to rules (layout.hpp), text to symbols (pieces.hpp), and the guesses that
/// need the whole file (guesses.hpp). Time: about linear.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_textbook(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kTextbookTraits{.name = "textbook",
                                                .read = read_textbook,
                                                .expects_ll1 = true,
                                                .operators = std::nullopt,
                                                .comments = kCShellAndPascalComments,
                                                .epsilon = "ε",
                                                .is_informal = true,
                                                .is_for_teaching = true,
                                                .title = "textbook notation",
                                                .written_arrow = " -> "};

}  // namespace gramprobe
