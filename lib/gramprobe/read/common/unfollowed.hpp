/// The assumptions that readers of all notations share: code in rules, and modes that nothing enters.
#pragma once

#include <span>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// Of the tokens of some pieces of code, so that comments and layout do not count.
[[nodiscard]] Digest digest_of_code(std::span<const Span> pieces);

/// After lowering, whose `diagnostics` say which exceptions it left out.
void note_what_is_not_followed(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe
