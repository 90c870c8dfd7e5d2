/// Source lines with labelled marks under them.
///
///     5 | Label -> id colon | ε
///       |          ^^^^^^^^   - matches nothing
///       |          |
///       |          starts with `id`
#pragma once

#include <cstddef>
#include <ostream>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// The width of the widest line number.
[[nodiscard]] std::size_t gutter_width(const Diagnostic& diagnostic);

/// Writes nothing if the diagnostic has no place. Of a long line, only the part near a mark is shown.
void write_excerpts(std::ostream& out, const Diagnostic& diagnostic, const Palette& palette);

}  // namespace gramprobe
