/// Lemon's `%if`, `%ifdef`, `%ifndef`, `%else` and `%endif`, as it reads them without `-D`.
///
/// They count at the start of any line, even inside code or a comment, so they go before anything is read.
/// Time: linear.
#pragma once

#include <string>

#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe::lemon {

struct ChosenText {
  std::string text{};  ///< With spaces for the directives and for what they leave out, so offsets stay.
  Span first_condition{};
};

/// Reads to the end of the cursor's text, and reports mistakes to it.
[[nodiscard]] ChosenText apply_conditions(Cursor& cursor);

}  // namespace gramprobe::lemon
