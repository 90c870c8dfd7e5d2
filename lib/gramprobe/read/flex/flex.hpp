/// A Flex file as the token rules of a grammar.
///
/// Each rule becomes a `TokenRule` that emits what its action returns, and start conditions become modes. A
/// rule that cannot be followed exactly gets one `flex-approximated` warning, which says what was assumed.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/flex/actions.hpp"

namespace gramprobe {

/// Replaces the token rules of `syntax`. The grammar's tokens are added to `names`.
void read_flex(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics, FlexNames names = {});

}  // namespace gramprobe
