/// A real scanner gets dozens of warnings, which would bury the answer of `parse` or `diff`.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

/// With one line in place of all that is about parts of the scanner that were not followed.
[[nodiscard]] Diagnostics with_scanner_summed_up(Diagnostics noticed);

}  // namespace gramprobe
