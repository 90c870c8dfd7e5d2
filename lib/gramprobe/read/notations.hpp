/// The notations that can be read: from a name to a notation, and from that to its traits.
#pragma once

#include <string_view>

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

/// The notation that `--notation` calls `name`. Throws `InputError` if there is none.
[[nodiscard]] Notation notation_named(std::string_view name);

[[nodiscard]] const NotationTraits& traits_of(Notation notation);

}  // namespace gramprobe
