/// Telling a file's notation from its content, and from its extension where the content leaves it open.
///
/// The notations of parser generators have marks of their own, such as `%%`. The rest differ in their arrow,
/// and in whether brackets and `*` are operators or terminals. Time: linear.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// Adds a note if the file is also valid, with another meaning, in a second notation.
[[nodiscard]] Notation detect_notation(const SourcePtr& source, Diagnostics& diagnostics);

}  // namespace gramprobe
