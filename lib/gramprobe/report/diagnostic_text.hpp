/// Diagnostics as a compiler prints them: a headline, the source lines, notes, and help.
#pragma once

#include <ostream>
#include <string>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// Ends with an empty line.
void write_diagnostic(std::ostream& out, const Diagnostic& diagnostic, const Palette& palette);
void write_diagnostics(std::ostream& out, const Diagnostics& diagnostics, const Palette& palette);

/// The same without colour.
[[nodiscard]] std::string diagnostic_text(const Diagnostic& diagnostic);

/// `file:line:column: warning[code]: message`, and a line break, for a diagnostic that has a place.
[[nodiscard]] std::string diagnostic_line(const Diagnostic& diagnostic, const Palette& palette);

/// The message, notes and help alone, for formats that show the source lines themselves.
[[nodiscard]] std::string message_with_notes(const Diagnostic& diagnostic);

}  // namespace gramprobe
