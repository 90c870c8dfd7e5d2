/// The notations that can be read: their names and their readers.
#pragma once

#include <string_view>

#include "gramprobe/read/common/reader.hpp"

namespace gramprobe {

/// The notation that `--notation` calls `name`. Throws `InputError` if there is none.
[[nodiscard]] Notation notation_named(std::string_view name);

[[nodiscard]] Reader reader_of(Notation notation);

}  // namespace gramprobe
