/// The notations that can be read, and how a file's notation is told from its content.
#pragma once

#include <string_view>

#include "gramprobe/read/reader.hpp"

namespace gramprobe {

/// The notation that `--notation` calls `name`. Throws `InputError` if there is none.
[[nodiscard]] Notation notation_named(std::string_view name);

[[nodiscard]] Reader reader_of(Notation notation);

}  // namespace gramprobe
