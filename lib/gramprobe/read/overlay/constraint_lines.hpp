/// Reading the constraints of an overlay (grammar/constraint.hpp).
#pragma once

#include <optional>

#include "gramprobe/grammar/constraint.hpp"
#include "gramprobe/read/overlay/overlay_cursor.hpp"

namespace gramprobe {

/// Reads a statement such as `%same` or `%only`, if one starts here.
[[nodiscard]] std::optional<Constraint> read_constraint(Cursor& cursor);

}  // namespace gramprobe
