/// A Flex file as the token rules of a grammar.
///
/// Each rule becomes `TokenRule`s that do what its action does, and start conditions become modes. Where code
/// that cannot be followed decides, there is a rule for each outcome, and each has a `doubt`.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/scanner/token_names.hpp"

namespace gramprobe {

/// Adds to the assumptions of `syntax`. A scanner that `is_addition` to another has no default rule.
[[nodiscard]] LexicalSyntax read_flex(const SourcePtr& source, const TokenNames& names, bool is_addition,
                                      Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe
