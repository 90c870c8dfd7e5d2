/// The assumptions that readers of all notations share: code in rules, and modes that nothing enters.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// Of the tokens of some pieces of code, so that comments and layout do not count.
[[nodiscard]] Digest digest_of_code(std::span<const Span> pieces);

/// The text of each rule that `has_code` or leads to one that does, since all of them decide when that code
/// runs.
[[nodiscard]] std::vector<Span> rules_that_lead_to(const std::vector<Rule>& rules,
                                                   const std::function<bool(const Rule&)>& has_code);

/// After lowering, whose `diagnostics` say which exceptions it left out.
void note_what_is_not_followed(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe
