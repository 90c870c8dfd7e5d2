/// The EBNF notations, which share one reader.
///
///     W3C     list ::= item (',' item)* [a-z]?
///     ISO     list = item, {',', item}, [end];
///     Wirth   list = item {"," item} [end].
///     pgen    list: item (',' item)* [end]
///
/// Real files mix them, so each accepts the others' operators wherever those mean nothing else. The parts:
/// ebnf_scanner.hpp (comments, and where a rule ends), ebnf_atoms.hpp (literals and classes),
/// ebnf_expression.hpp (operators) and ebnf_tokens.hpp (which rules are tokens). Time: linear.
#pragma once

#include "gramprobe/read/reader.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_w3c(const SourcePtr& source, ReadContext& context);
[[nodiscard]] Syntax read_iso(const SourcePtr& source, ReadContext& context);
[[nodiscard]] Syntax read_wirth(const SourcePtr& source, ReadContext& context);
[[nodiscard]] Syntax read_pgen(const SourcePtr& source, ReadContext& context);

}  // namespace gramprobe
