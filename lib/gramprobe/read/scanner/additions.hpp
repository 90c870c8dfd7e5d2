/// A `--lexer` file of a few lines, which adds to a scanner or stands in for one:
///
///     %token NUMBER /[0-9]+/
///     %add STRING /'[^']*'/
///     %skip COMMENT /--.*/
///     %keywords from "kwlist.h" ignore-case over IDENT
///     %never MODE_*
///     %indent INDENT DEDENT NEWLINE
#pragma once

#include "gramprobe/read/scanner/token_names.hpp"

namespace gramprobe {

/// `grammar` is the file whose own token rules go before new ones. Mistakes go to the context's diagnostics.
void read_additions(const SourcePtr& source, const SourcePtr& grammar, const TokenNames& names,
                    Syntax& syntax, ReadContext& context);

/// Has line breaks skipped, and those three tokens made by nothing else.
void use_indentation(Indentation indentation, const Span& place, LexicalSyntax& lexical);

}  // namespace gramprobe
