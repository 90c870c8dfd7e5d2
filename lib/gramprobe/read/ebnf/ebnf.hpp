/// The EBNF notations, which share one reader.
///
///     W3C     list ::= item (',' item)* [a-z]?
///     ISO     list = item, {',', item}, [end];
///     Wirth   list = item {"," item} [end].
///     pgen    list: item (',' item)* [end]
///
/// Real files mix them, so each accepts the others' operators wherever those mean nothing else. The parts:
/// scanner.hpp (comments, and where a rule ends), atoms.hpp (literals and classes),
/// expression.hpp (operators) and tokens.hpp (which rules are tokens). Time: linear.
#pragma once

#include "gramprobe/read/common/reader.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_w3c(const SourcePtr& source, ReadContext& context);
[[nodiscard]] Syntax read_iso(const SourcePtr& source, ReadContext& context);
[[nodiscard]] Syntax read_wirth(const SourcePtr& source, ReadContext& context);
[[nodiscard]] Syntax read_pgen(const SourcePtr& source, ReadContext& context);

}  // namespace gramprobe
