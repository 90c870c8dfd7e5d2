/// Why a precedence declaration does not settle a shift/reduce conflict.
///
/// Bison compares the level of the alternative, which is that of its `%prec` or else of its last token, with
/// the level of the lookahead. With `%right '?'`, the alternative `e '?' e ':' e` has that of `':'`: none.
#pragma once

#include <optional>
#include <string>

#include "gramprobe/lr_conflicts/groups.hpp"

namespace gramprobe::lr_conflicts {

[[nodiscard]] std::optional<Terminal> last_token(Symbols symbols);

/// The last token of an alternative that has a level.
[[nodiscard]] std::optional<Terminal> last_declared_token(const Grammar& grammar, Production production);

/// As a clause. Empty if no declaration is near the conflict.
[[nodiscard]] std::string precedence_gap(const Grammar& grammar, const Clash& clash);

}  // namespace gramprobe::lr_conflicts
